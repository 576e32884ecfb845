#include "media/play/target.h"

#include "base/turn.h"

#include <stdlib.h>

static icekeys_status buffer_for(struct ik_target *target, const struct ik_renderer *renderer,
                                 int width, int height, const icekeys_key_info *key,
                                 struct ik_render_buffer **buffer)
{
    double pixel_shape = key->pixel_height_mm / key->pixel_width_mm;
    bool has_one = target->spans && !target->glass.is_mixed;
    for (*buffer = target->buffers; *buffer < target->buffers + target->buffer_count; ++*buffer)
        if (has_one || ((*buffer)->canvas.width == width && (*buffer)->canvas.height == height &&
                        (*buffer)->canvas.pixel_shape == pixel_shape))
            return ICEKEYS_OK;
    target->buffer_count++;
    icekeys_status status = ik_canvas_init(&(*buffer)->canvas, width, height, renderer->error);
    (*buffer)->canvas.pixel_shape = pixel_shape;
    return status;
}

static icekeys_status add_key(struct ik_target *target, const struct ik_renderer *renderer,
                              int number, const icekeys_picture_options *region)
{
    icekeys_key_info info = {.size = sizeof info};
    icekeys_get_key_info(renderer->panel, number, &info);
    struct ik_target_key *key = &target->keys[target->key_count++];
    key->number = number;
    if (target->spans) {
        int width = renderer->info->width, height = renderer->info->height;
        key->area = (struct ik_rectangle){(unsigned)info.x, (unsigned)info.y, (unsigned)info.width,
                                          (unsigned)info.height};
        if (target->glass.is_mixed)
            key->area = ik_glass_place(&target->glass, &info, &width, &height);
        return buffer_for(target, renderer, width, height, &info, &key->buffer);
    }

    if (target->rotation % 180 != 0)
        info = (icekeys_key_info){.width = info.height,
                                  .height = info.width,
                                  .pixel_width_mm = info.pixel_height_mm,
                                  .pixel_height_mm = info.pixel_width_mm};
    int width = region ? region->region_width : info.width,
        height = region ? region->region_height : info.height;
    if (region &&
        (width < 1 || height < 1 || region->region_x < 0 || region->region_y < 0 ||
         width > info.width - region->region_x || height > info.height - region->region_y))
        return ik_fail(renderer->error, ICEKEYS_ERROR_ARGUMENT,
                       "the region does not lie on the key: key %d has %dx%d pixels", number,
                       info.width, info.height);
    key->area = (struct ik_rectangle){0, 0, (unsigned)width, (unsigned)height};
    return buffer_for(target, renderer, width, height, &info, &key->buffer);
}

icekeys_status ik_target_init(struct ik_target *target, const struct ik_renderer *renderer,
                              const int *keys, size_t count, const icekeys_picture_options *options,
                              const struct ik_extent *picture)
{
    target->spans = count == 0;
    target->in_region = options && options->region_width != 0;
    if (target->in_region && target->spans)
        return ik_fail(renderer->error, ICEKEYS_ERROR_ARGUMENT,
                       "a region is part of a key: add --key N");
    target->rotation = options ? options->rotation : 0;
    if (target->rotation != 0 && (target->spans || target->in_region))
        return ik_fail(renderer->error, ICEKEYS_ERROR_ARGUMENT,
                       "only whole keys can be turned: name keys, and no region");
    if (target->in_region)
        target->region =
            (struct ik_rectangle){(unsigned)options->region_x, (unsigned)options->region_y, 0, 0};

    if (target->spans && picture &&
        (picture->width != renderer->info->width || picture->height != renderer->info->height))
        target->glass = ik_glass_of(renderer);
    count = target->spans ? (size_t)renderer->info->keys : count;
    target->keys = calloc(count, sizeof target->keys[0]);
    if (!target->keys)
        return ik_fail_memory(renderer->error);
    for (size_t i = 0; i < count; i++)
        IK_TRY(add_key(target, renderer, target->spans ? (int)i : keys[i],
                       target->in_region ? options : NULL));
    return ICEKEYS_OK;
}

void ik_target_release(struct ik_target *target)
{
    for (size_t i = 0; i < target->buffer_count; i++) {
        ik_canvas_release(&target->buffers[i].canvas);
        ik_canvas_release(&target->buffers[i].strip.line);
        ik_scaler_release(&target->buffers[i].scaler);
    }
    free(target->keys);
}

void ik_target_average_colors(struct ik_target *target)
{
    for (struct ik_target_key *key = target->keys; key < target->keys + target->key_count; key++)
        ik_scaler_average(&key->buffer->scaler, &key->area, key->color);
}

// Copies pixel by pixel. This is needed for a rotated picture, and for a key's part of a spanning
// picture, which may not begin on a byte boundary.
static icekeys_status stage_part(icekeys *panel, const struct ik_target_key *key, int rotation)
{
    const struct ik_canvas *canvas = &key->buffer->canvas;
    int width = (int)key->area.width, height = (int)key->area.height;
    uint8_t bits[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH / 8] = {{0}};
    for (int y = 0; y < height; y++) {
        const uint8_t *row = canvas->bits + (key->area.y + (unsigned)y) * canvas->bits_stride;
        for (int x = 0, from = (int)key->area.x; x < width; x++, from++) {
            struct ik_point to = ik_turn((struct ik_point){x, y}, width, height, rotation);
            bits[to.y][to.x / 8] |=
                (uint8_t)((row[from / 8] >> (7 - from % 8) & 1) << (7 - to.x % 8));
        }
    }
    return icekeys_set_picture(panel, key->number, bits[0], sizeof bits[0]);
}

static icekeys_status stage_key(const struct ik_target *target, icekeys *panel,
                                const struct ik_target_key *key)
{
    const struct ik_canvas *canvas = &key->buffer->canvas;
    if (target->in_region)
        return icekeys_set_region(panel, key->number, (int)target->region.x, (int)target->region.y,
                                  canvas->width, canvas->height, canvas->bits, canvas->bits_stride);
    if (target->spans || target->rotation != 0)
        return stage_part(panel, key, target->rotation);
    return icekeys_set_picture(panel, key->number, canvas->bits, canvas->bits_stride);
}

icekeys_status ik_target_stage(const struct ik_target *target, icekeys_media *media,
                               bool light_keys)
{
    const struct ik_target_key *end = target->keys + target->key_count;
    bool at_once = target->spans && !target->glass.is_mixed;
    for (const struct ik_target_key *key = target->keys; key < end; key++)
        at_once &= key->state == IK_KEY_IS_OURS;
    const struct ik_canvas *whole = &target->buffers[0].canvas;
    if (at_once)
        IK_TRY(ik_media_check(
            media, icekeys_set_panel_picture(media->panel, whole->bits, whole->bits_stride)));

    for (const struct ik_target_key *key = target->keys; key < end; key++) {
        const uint8_t *rgb = key->color;
        if (key->state == IK_KEY_IS_OURS && !at_once)
            IK_TRY(ik_media_check(media, stage_key(target, media->panel, key)));
        if (key->state == IK_KEY_IS_OURS && light_keys)
            IK_TRY(ik_media_check(
                media, icekeys_set_color(media->panel, key->number, rgb[0], rgb[1], rgb[2])));
    }
    return ICEKEYS_OK;
}

static bool has(const struct ik_target_key *key, const int *keys, size_t count)
{
    bool is_named = count == 0;
    for (size_t i = 0; i < count && !is_named; i++)
        is_named = keys[i] == key->number;
    return is_named && key->state == IK_KEY_IS_OURS;
}

bool ik_target_has_any(const struct ik_target *target, const int *keys, size_t count)
{
    for (size_t i = 0; i < target->key_count; i++)
        if (has(&target->keys[i], keys, count))
            return true;
    return false;
}

void ik_target_give_up_keys(struct ik_target *target, const int *keys, size_t count)
{
    for (struct ik_target_key *key = target->keys; key < target->keys + target->key_count; key++)
        if (has(key, keys, count))
            key->state = IK_KEY_TAKEN_IN_BATCH;
}

void ik_target_end_batch(struct ik_target *target, bool is_final)
{
    for (struct ik_target_key *key = target->keys; key < target->keys + target->key_count; key++)
        if (key->state == IK_KEY_TAKEN_IN_BATCH)
            key->state = is_final ? IK_KEY_TAKEN : IK_KEY_IS_OURS;
}

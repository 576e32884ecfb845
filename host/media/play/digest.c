// Options are added member by member, because the padding of a caller's struct can hold anything.
#include "media/play/digest.h"

#include "media/decode/file.h"

#include <libavutil/mem.h>
#include <libavutil/murmur3.h>

// A new option must be added below, or drawings that differ in it would share their pixels.
#define ENDS_WITH(type, member) (sizeof(type) - offsetof(type, member) <= 8)
_Static_assert(ENDS_WITH(icekeys_picture_options, clip_durations_ms),
               "a picture option is not hashed");
_Static_assert(ENDS_WITH(icekeys_label_options, has_margin), "a label option is not hashed");

struct ik_hasher ik_hasher_begin(void)
{
    struct AVMurMur3 *state = av_murmur3_alloc();
    if (state)
        av_murmur3_init(state);
    return (struct ik_hasher){state, .has_failed = !state};
}

bool ik_hasher_end(struct ik_hasher *hasher, struct ik_digest *digest)
{
    *digest = (struct ik_digest){{0}};
    if (!hasher->has_failed)
        av_murmur3_final(hasher->state, (uint8_t *)digest->halves);
    av_freep(&hasher->state);
    return !hasher->has_failed;
}

void ik_hash_bytes(struct ik_hasher *hasher, const void *bytes, size_t count)
{
    if (!hasher->has_failed && count > 0)
        av_murmur3_update(hasher->state, bytes, count);
}

void ik_hash_text(struct ik_hasher *hasher, const char *text)
{
    size_t size = text ? strlen(text) + 1 : 0;
    ik_hash_value(hasher, size);
    ik_hash_bytes(hasher, text, size);
}

void ik_hash_picture_options(struct ik_hasher *hasher, const icekeys_picture_options *options)
{
    const uint8_t *rgb = options->background;
    const int64_t values[] = {
        options->fit,          options->dither,
        options->invert,       options->light_keys,
        options->region_x,     options->region_y,
        options->region_width, options->region_height,
        options->loop,         (int64_t)options->duration_ms,
        options->loops,        options->treatment,
        options->threshold,    rgb ? rgb[0] << 16 | rgb[1] << 8 | rgb[2] : -1,
        options->rotation,     options->live,
        options->raw_width,    options->raw_height,
    };
    ik_hash_value(hasher, values);
    ik_hash_value(hasher, options->fps);
    ik_hash_text(hasher, options->raw_format);
}

void ik_hash_canvas_shape(struct ik_hasher *hasher, const struct ik_canvas *canvas)
{
    const double shape[] = {canvas->width, canvas->height, canvas->pixel_shape};
    ik_hash_value(hasher, shape);
}

static void hash_label_options(struct ik_hasher *hasher, const icekeys_label_options *options)
{
    const int64_t values[] = {
        options->invert,   options->scroll,      options->loop,        options->type_size,
        options->align,    options->valign,      options->has_level,   options->loops,
        options->rotation, options->title_style, options->level_style, options->has_margin,
    };
    ik_hash_value(hasher, values);
    ik_hash_value(hasher, options->level);
    ik_hash_value(hasher, options->speed);
    ik_hash_value(hasher, options->duration_ms);
    ik_hash_text(hasher, options->font);
    ik_hash_text(hasher, options->icon);
    ik_hash_text(hasher, options->title);
    ik_hash_text(hasher, options->size_of);
}

void ik_hash_drawing(struct ik_hasher *hasher, const struct ik_drawing *drawing)
{
    const int64_t values[] = {drawing->kind, drawing->width, drawing->height,
                              (int64_t)drawing->path_count};
    ik_hash_value(hasher, values);
    ik_hash_picture_options(hasher, &drawing->picture);
    hash_label_options(hasher, &drawing->label);
    ik_hash_text(hasher, drawing->text);
    for (size_t i = 0; i < drawing->path_count; i++)
        ik_hash_text(hasher, drawing->paths[i]);
    if (drawing->picture.clip_durations_ms)
        ik_hash_bytes(hasher, drawing->picture.clip_durations_ms,
                      drawing->path_count * sizeof drawing->picture.clip_durations_ms[0]);
    for (size_t y = 0; y < (size_t)drawing->height; y++)
        ik_hash_bytes(hasher, drawing->rgb + y * drawing->stride, 3 * (size_t)drawing->width);
}

void ik_hash_file_version(struct ik_hasher *hasher, const char *path)
{
    struct ik_file_version version = {0};
    hasher->has_failed |= path && !ik_file_version_of(path, &version);
    ik_hash_value(hasher, version);
}

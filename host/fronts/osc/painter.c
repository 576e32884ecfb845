#include "fronts/osc/painter.h"

#include "base/util.h"

#include <stdlib.h>
#include <string.h>

// No LCD shows more than a hundred pictures a second, and the pause leaves time for other work.
enum { SHORTEST_INTERVAL_US = 10000 };

static bool have_same_style(const icekeys_picture_options *one,
                            const icekeys_picture_options *other)
{
    bool have_same_background = one->background && other->background
                                    ? memcmp(one->background, other->background, 3) == 0
                                    : one->background == other->background;
    return have_same_background && one->fit == other->fit && one->dither == other->dither &&
           one->invert == other->invert && one->light_keys == other->light_keys &&
           one->fps == other->fps && one->loop == other->loop && one->loops == other->loops &&
           one->duration_ms == other->duration_ms && one->treatment == other->treatment &&
           one->threshold == other->threshold && one->rotation == other->rotation;
}

// The keys of one message are drawn in one call where their styles allow it. The file is then
// decoded once, and a clip stays in step on all of them.
static size_t gather_group(struct osc_painter *painter, size_t first)
{
    const struct osc_content *contents = painter->scene.of;
    const struct osc_key *keys = painter->keys->of;
    size_t count = 0;
    for (size_t key = first; key < painter->scene.count; key++)
        if (contents[key].file == contents[first].file &&
            have_same_style(&keys[key].file_style, &keys[first].file_style)) {
            painter->group[count++] = (int)key;
            painter->is_grouped[key] = true;
        }
    return count;
}

// A drawing that fails is removed from the scene, so that later attempts do not report it again.
static void draw_file(struct osc_painter *painter, int key)
{
    icekeys_media *media = painter->keys->share.console->media;
    const struct osc_content *content = &painter->scene.of[key];
    icekeys_picture_options options = painter->keys->of[key].file_style;
    if (content->plays >= 0) {
        options.loop = content->plays == 0;
        options.loops = content->plays;
        options.duration_ms = 0;
    }
    size_t count = gather_group(painter, (size_t)key);
    const char *path = content->file->text;
    if ((content->is_clip
             ? icekeys_play_clip(media, painter->group, count, path, &options)
             : icekeys_draw_picture(media, painter->group, count, path, &options)) == ICEKEYS_OK)
        return;
    osc_complain(painter->complaints, OSC_REFUSED, "OSC's file for key %d is not drawn: %s", key,
                 icekeys_media_error(media));
    for (size_t i = 0; i < count; i++)
        osc_content_drop_file(&painter->scene.of[painter->group[i]]);
}

static bool uncovers_own_picture(const struct osc_painter *painter, int key)
{
    const struct osc_content *content = &painter->scene.of[key];
    return painter->keys->of[key].in_file.picture && !content->has_bar &&
           !(content->text && content->text->text[0]) &&
           !(content->title && content->title->text[0]);
}

// Many senders repeat their values all the time. A stream that was opened again for each of those
// would never show a picture.
static icekeys_status draw_own_picture(const struct osc_painter *painter, int number)
{
    icekeys_media *media = painter->keys->share.console->media;
    const struct osc_key *key = &painter->keys->of[number];
    const icekeys_picture_options *style = key->in_file.picture_options;
    if (!key->in_file.plays)
        return icekeys_draw_picture(media, &number, 1, key->in_file.picture, style);
    if (!painter->is_covered[number] && icekeys_media_count_playing(media, &number, 1) > 0)
        return ICEKEYS_OK;
    // A stream stages nothing until a frame arrives, so the key is cleared first.
    if (!key->in_file.label_options->icon)
        IK_TRY(icekeys_draw_label(media, &number, 1, "", NULL));
    return icekeys_play_clip(media, &number, 1, key->in_file.picture, style);
}

// Warnings about a shortened label are dropped, because a meter would repeat them without end.
static void draw_label(struct osc_painter *painter, int key)
{
    icekeys_media *media = painter->keys->share.console->media;
    struct osc_content *content = &painter->scene.of[key];
    const icekeys_file_key *in_file = &painter->keys->of[key].in_file;
    icekeys_label_options options = *in_file->label_options;
    if (content->title)
        options.title = content->title->text[0] ? content->title->text : NULL;
    if (content->is_bar_set) {
        options.has_level = content->has_bar;
        options.level = content->level;
    }
    const char *text = content->text ? content->text->text : in_file->label;
    icekeys_status status = uncovers_own_picture(painter, key)
                                ? draw_own_picture(painter, key)
                                : icekeys_draw_label(media, &key, 1, text, &options);
    if (status == ICEKEYS_OK)
        return;
    osc_complain(painter->complaints, OSC_REFUSED, "OSC's label for key %d is not drawn: %s", key,
                 icekeys_media_error(media));
    content->is_label_new = false;
}

// A label that has changed is still drawn if the file that should cover it has failed.
static icekeys_status stage_key(struct osc_painter *painter, int key)
{
    struct console *console = painter->keys->share.console;
    const struct osc_content *content = &painter->scene.of[key];
    const uint8_t *rgb = content->color;
    if (content->file && !painter->is_grouped[key])
        draw_file(painter, key);
    if (!content->file && content->is_label_new)
        draw_label(painter, key);
    if (content->is_color_new)
        IK_TRY(
            console_check(console, icekeys_set_color(console->panel, key, rgb[0], rgb[1], rgb[2])));
    if (!content->is_blink_new)
        return ICEKEYS_OK;
    return console_check_media(
        console,
        icekeys_set_blink(console->media, &key, 1, content->blinks ? content->blink_color : NULL));
}

static icekeys_status stage(void *context)
{
    struct osc_painter *painter = context;
    struct console *console = painter->keys->share.console;
    int brightness = painter->scene.new_brightness;
    if (brightness >= 0)
        IK_TRY(console_check(console, icekeys_set_brightness(console->panel, brightness)));
    memset(painter->is_grouped, 0, painter->scene.count * sizeof painter->is_grouped[0]);
    FOR_EACH_KEY_OF (&painter->keys->share, key)
        IK_TRY(stage_key(painter, key));
    return ICEKEYS_OK;
}

icekeys_status osc_painter_init(struct osc_painter *painter, const struct osc_keys *keys,
                                struct osc_complaints *complaints)
{
    struct console *console = keys->share.console;
    size_t count = (size_t)console->info.keys;
    *painter = (struct osc_painter){keys,
                                    complaints,
                                    .batch = {stage, painter, 0, NULL},
                                    .group = calloc(count, sizeof painter->group[0]),
                                    .is_grouped = calloc(count, sizeof painter->is_grouped[0]),
                                    .is_covered = calloc(count, sizeof painter->is_covered[0])};
    if (!painter->group || !painter->is_grouped || !painter->is_covered)
        return ik_fail_memory(&console->error);
    return osc_scene_init(&painter->scene, console->info.keys, &console->error);
}

void osc_painter_release(struct osc_painter *painter)
{
    batch_abandon(&painter->batch);
    osc_scene_release(&painter->scene);
    free(painter->group);
    free(painter->is_grouped);
    free(painter->is_covered);
    *painter = (struct osc_painter){.keys = NULL};
}

// The library does not say which drawing took too long, so all files are given up, and the batch is
// tried again with the rest.
static void give_up_files(struct osc_painter *painter)
{
    FOR_EACH_KEY_OF (&painter->keys->share, key) {
        if (painter->scene.of[key].file)
            osc_complain(painter->complaints, OSC_REFUSED, "OSC's file %s is not drawn: %s",
                         painter->scene.of[key].file->text,
                         painter->keys->share.console->error.text);
        osc_content_drop_file(&painter->scene.of[key]);
    }
}

static void note_covered_keys(struct osc_painter *painter)
{
    FOR_EACH_KEY_OF (&painter->keys->share, key) {
        const struct osc_content *content = &painter->scene.of[key];
        if (content->file || content->is_label_new)
            painter->is_covered[key] = content->file || !uncovers_own_picture(painter, key);
    }
}

icekeys_status osc_painter_serve(struct osc_painter *painter, struct osc_scene *wanted,
                                 struct wait *wait)
{
    if (!painter->scene.has_news) {
        if (!wanted || !wanted->has_news || !has_come(painter->next_start_us, wait))
            return ICEKEYS_OK;
        osc_scene_hand_over(wanted, &painter->scene);
        painter->next_start_us = ik_monotonic_us() + SHORTEST_INTERVAL_US;
    }
    icekeys_status status = batch_try(&painter->batch, painter->keys->share.console);
    if (batch_is_waiting(&painter->batch))
        return ICEKEYS_OK;
    // More may have arrived during the batch, and no descriptor tells of that.
    wait_at_most(wait, 0);
    if (status == ICEKEYS_ERROR_TIMEOUT) {
        give_up_files(painter);
        return ICEKEYS_OK;
    }
    note_covered_keys(painter);
    painter->scene.has_news = false;
    return status;
}

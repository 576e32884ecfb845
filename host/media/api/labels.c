// The public calls that draw and measure labels.
#include "base/util.h"
#include "media/play/label_content.h"
#include "media/play/picture_options.h"
#include "media/play/track.h"

#include <limits.h>

// By default, a scrolling label moves by a key's width in two seconds.
enum { SCROLL_SECONDS_A_WIDTH = 2, LARGEST_SIZE = 9999 };

static icekeys_status begin(icekeys_media *media, struct ik_label_content *content,
                            const char *text, const icekeys_label_options *given)
{
    const icekeys_label_options *options = &content->options;
    *content = (struct ik_label_content){.text = text};
    IK_TRY(ik_media_begin(media, text, &content->options, sizeof content->options, given));
    if ((unsigned)options->type_size > LARGEST_SIZE ||
        (unsigned)options->align > ICEKEYS_ALIGN_RIGHT ||
        (unsigned)options->valign > ICEKEYS_VALIGN_BOTTOM ||
        (unsigned)options->title_style > ICEKEYS_TITLE_ON_A_BAR ||
        (unsigned)options->level_style > ICEKEYS_LEVEL_MARKER ||
        !(options->level >= 0 && options->level <= 1) ||
        !(options->speed == 0 || (options->speed >= 0.1 && options->speed <= 10000)))
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "the label's size, alignment, style, level or speed is out of range");
    if (options->icon_options)
        IK_TRY(ik_take_struct(&content->icon_options, sizeof content->icon_options,
                              options->icon_options, &media->error));
    content->icon_options.light_keys = false;
    return ik_resolve_picture_options(&content->icon_options, false, &media->error);
}

static icekeys_status draw_content(struct ik_track *track, icekeys_media *media,
                                   struct ik_label_content *content)
{
    if (content->options.icon) {
        IK_TRY(ik_clip_open(&content->icon, content->options.icon, ik_patience_of(media, false),
                            &media->error));
        IK_TRY(ik_clip_complete_still(content->icon, &media->error));
    }
    for (size_t i = 0; i < track->target.buffer_count; i++)
        IK_TRY(ik_label_content_draw(content, &track->target.buffers[i], media));
    return ICEKEYS_OK;
}

icekeys_status icekeys_draw_label(icekeys_media *media, const int *keys, size_t count,
                                  const char *text, const icekeys_label_options *options)
{
    struct ik_label_content content;
    IK_TRY(begin(media, &content, text, options));
    icekeys_picture_options playing = {.dither = content.icon_options.dither,
                                       .loop = content.options.loop,
                                       .loops = content.options.loops,
                                       .duration_ms = content.options.duration_ms,
                                       .rotation = content.options.rotation};
    IK_TRY(ik_resolve_picture_options(&playing, true, &media->error));
    struct ik_track *track = ik_track_new(&playing);
    if (!track)
        return ik_fail_memory(&media->error);

    icekeys_status status = ik_target_init(&track->target, media, keys, count, &playing, NULL);
    if (status == ICEKEYS_OK)
        status = draw_content(track, media, &content);
    ik_clip_close(content.icon);
    const struct ik_render_buffer *first = &track->target.buffers[0];
    track->options.fps = content.options.speed > 0
                             ? content.options.speed
                             : (double)first->canvas.width / SCROLL_SECONDS_A_WIDTH;
    return ik_track_launch(track, media, status, keys, count, first->strip.line.grey != NULL);
}

int icekeys_measure_label(icekeys_media *media, const int *keys, size_t count, const char *text,
                          const icekeys_label_options *options)
{
    struct ik_label_content content;
    IK_TRY(begin(media, &content, text, options));
    icekeys_picture_options turning = {.rotation = content.options.rotation};
    IK_TRY(ik_resolve_picture_options(&turning, false, &media->error));
    struct ik_target target = {.spans = false};
    icekeys_status status = ik_target_init(&target, media, keys, count, &turning, NULL);
    int least = LARGEST_SIZE;
    for (size_t i = 0; i < target.buffer_count && status == ICEKEYS_OK && text[0]; i++) {
        int size = least;
        status = ik_label_content_measure(&content, &target.buffers[i], media, &size);
        least = IK_MIN(least, size);
    }
    ik_target_release(&target);
    return status == ICEKEYS_OK ? least : status;
}

#include "media/play/render.h"

#include "base/util.h"
#include "media/play/cached_bits.h"
#include "media/play/label_content.h"
#include "media/play/picture_options.h"

// By default, a scrolling label moves by a key's width in two seconds.
enum { SCROLL_SECONDS_PER_WIDTH = 2 };

static icekeys_status new_track(const struct ik_drawing *drawing, struct ik_track **track,
                                struct ik_error *error)
{
    const icekeys_label_options *label = &drawing->label;
    icekeys_picture_options options = drawing->picture;
    if (drawing->text) {
        options = (icekeys_picture_options){.dither = drawing->picture.dither,
                                            .loop = label->loop,
                                            .loops = label->loops,
                                            .duration_ms = label->duration_ms,
                                            .rotation = label->rotation};
        IK_TRY(ik_resolve_picture_options(&options, true, error));
    }
    *track = ik_track_new(&options);
    return *track ? ICEKEYS_OK : ik_fail_memory(error);
}

// How a picture lies on a whole panel depends on its size, which for a file is known only once it
// has been decoded.
static bool has_known_target(const struct ik_drawing *drawing)
{
    return drawing->path_count == 0 || drawing->key_count > 0;
}

static bool can_be_cached(const struct ik_drawing *drawing)
{
    return drawing->kind != IK_PLAYS_CLIPS && drawing->kind != IK_MEASURES_LABEL &&
           !drawing->label.scroll && !drawing->picture.light_keys && has_known_target(drawing);
}

static icekeys_status aim(struct ik_track *track, const struct ik_drawing *drawing,
                          const struct ik_renderer *renderer, const struct ik_extent *picture)
{
    return ik_target_init(&track->target, renderer, drawing->keys, drawing->key_count,
                          &track->options, picture);
}

static icekeys_status measure_label(struct ik_track *track, const struct ik_drawing *drawing,
                                    const struct ik_renderer *renderer, int *least)
{
    const struct ik_label_content content = {drawing->text, drawing->label, .icon.path = NULL};
    *least = IK_LARGEST_LABEL_SIZE;
    for (size_t i = 0; i < track->target.buffer_count && drawing->text[0]; i++) {
        int size = *least;
        IK_TRY(ik_label_content_measure(&content, &track->target.buffers[i], renderer, &size));
        *least = IK_MIN(*least, size);
    }
    return ICEKEYS_OK;
}

static icekeys_status render_label(struct ik_track *track, const struct ik_drawing *drawing,
                                   const struct ik_renderer *renderer)
{
    struct ik_label_content content = {drawing->text, drawing->label,
                                       ik_icon_from(drawing->label.icon, &drawing->picture)};
    icekeys_status status = ICEKEYS_OK;
    for (size_t i = 0; i < track->target.buffer_count && status == ICEKEYS_OK; i++)
        status = ik_label_content_draw(&content, &track->target.buffers[i], renderer);
    ik_clip_close(content.icon.clip);
    IK_TRY(status);

    const struct ik_render_buffer *first = &track->target.buffers[0];
    track->goes_on = first->strip.line.grey != NULL;
    track->options.fps = drawing->label.speed > 0
                             ? drawing->label.speed
                             : (double)first->canvas.width / SCROLL_SECONDS_PER_WIDTH;
    return ik_track_draw(track, renderer->error);
}

static icekeys_status render_files(struct ik_track *track, const struct ik_drawing *drawing,
                                   const struct ik_renderer *renderer)
{
    track->goes_on = drawing->kind == IK_PLAYS_CLIPS;
    IK_TRY(ik_playlist_open(&track->playlist, drawing, renderer, &track->clip));
    struct ik_clip *clip = track->clip;
    track->feed = clip->feed;
    const struct ik_extent extent =
        ik_upright_extent(clip->picture.frame, clip->picture.orientation);
    if (!has_known_target(drawing))
        IK_TRY(aim(track, drawing, renderer, &extent));
    if (ik_repeats(&track->options) && !clip->feed)
        ik_recording_begin(&track->recording, &track->target,
                           ik_playlist_version(&track->playlist, clip));
    ik_track_note_frame(track, true);
    if (track->goes_on)
        return clip->feed ? ICEKEYS_OK : ik_track_draw(track, renderer->error);

    IK_TRY(ik_clip_complete_still(clip, renderer->error));
    IK_TRY(ik_track_draw(track, renderer->error));
    if (ik_canvas_is_blank(&track->target.buffers[0].canvas))
        ik_warn_of_blank(renderer, ik_clip_name(clip));
    return ICEKEYS_OK;
}

// FFmpeg reads past the end of a row, so it gets a padded copy.
static icekeys_status render_pixels(struct ik_track *track, const struct ik_drawing *drawing,
                                    const struct ik_renderer *renderer)
{
    AVFrame *frame = track->still = av_frame_alloc();
    if (!frame)
        return ik_fail_memory(renderer->error);
    frame->format = AV_PIX_FMT_RGB24;
    frame->width = drawing->width;
    frame->height = drawing->height;
    if (av_frame_get_buffer(frame, 0) < 0)
        return ik_fail_memory(renderer->error);
    for (int y = 0; y < frame->height; y++)
        memcpy(frame->data[0] + (ptrdiff_t)y * frame->linesize[0],
               drawing->rgb + (size_t)y * drawing->stride, 3 * (size_t)frame->width);
    return ik_track_draw(track, renderer->error);
}

static icekeys_status render_anew(struct ik_rendering *rendering, const struct ik_drawing *drawing,
                                  const struct ik_renderer *renderer)
{
    switch (drawing->kind) {
    case IK_MEASURES_LABEL:
        return measure_label(rendering->track, drawing, renderer, &rendering->label_size);
    case IK_DRAWS_LABEL:
        return render_label(rendering->track, drawing, renderer);
    case IK_DRAWS_PIXELS:
        return render_pixels(rendering->track, drawing, renderer);
    default:
        return render_files(rendering->track, drawing, renderer);
    }
}

static icekeys_status restore_or_render(struct ik_rendering *rendering,
                                        const struct ik_drawing *drawing,
                                        const struct ik_renderer *renderer, bool may_render)
{
    IK_TRY(new_track(drawing, &rendering->track, renderer->error));
    struct ik_track *track = rendering->track;
    const struct ik_extent pixels = {drawing->width, drawing->height, 1};
    if (has_known_target(drawing))
        IK_TRY(aim(track, drawing, renderer, drawing->rgb ? &pixels : NULL));

    struct ik_digest digest;
    bool is_reusable =
        can_be_cached(drawing) && ik_digest_of_bits(drawing, &track->target, &digest);
    track->drawn = is_reusable && ik_restore_bits(&track->target, renderer, digest);
    if (track->drawn)
        return ICEKEYS_OK;
    if (!may_render)
        return ICEKEYS_ERROR_NOT_READY;
    IK_TRY(render_anew(rendering, drawing, renderer));
    if (is_reusable)
        ik_save_bits(&track->target, renderer, digest);
    return ICEKEYS_OK;
}

static icekeys_status render(const struct ik_drawing *drawing, const struct ik_renderer *renderer,
                             struct ik_rendering *rendering, bool may_render)
{
    *rendering = (struct ik_rendering){.track = NULL};
    icekeys_status status = restore_or_render(rendering, drawing, renderer, may_render);
    if (rendering->track && (status != ICEKEYS_OK || drawing->kind == IK_MEASURES_LABEL)) {
        ik_track_free(rendering->track);
        rendering->track = NULL;
    }
    if (rendering->track && !rendering->track->goes_on)
        ik_track_release_sources(rendering->track);
    return status;
}

icekeys_status ik_render(const struct ik_drawing *drawing, const struct ik_renderer *renderer,
                         struct ik_rendering *rendering)
{
    return render(drawing, renderer, rendering, true);
}

struct ik_track *ik_render_from_cache(const struct ik_drawing *drawing,
                                      const struct ik_renderer *renderer)
{
    struct ik_rendering rendering = {.track = NULL};
    bool names_files = drawing->path_count > 0 || drawing->label.font || drawing->label.icon;
    if (can_be_cached(drawing) && !names_files && drawing->picture.region_width == 0)
        render(drawing, renderer, &rendering, false);
    return rendering.track;
}

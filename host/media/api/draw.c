// Pictures, clips and labels.
#include "base/util.h"
#include "media/play/track.h"
#include "media/text/label.h"

// A scrolling label moves by a key's width in about two seconds.
enum { SCROLL_SECONDS_A_WIDTH = 2 };

static icekeys_status aim(struct ik_track *track, icekeys_media *media, const int *keys,
                          size_t count)
{
    const icekeys_picture_options *options = &track->options;
    if ((unsigned)options->fit > ICEKEYS_FIT_STRETCH ||
        (unsigned)options->dither > ICEKEYS_DITHER_DIFFUSION ||
        !(options->fps == ICEKEYS_FPS_MAX || options->fps == 0 ||
          (options->fps >= 0.001 && options->fps <= 1e5)))
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT, "fit, dither or fps is out of range");
    return ik_target_init(&track->target, media, keys, count, options);
}

static icekeys_status open_clip(struct ik_track *track, icekeys_media *media, const int *keys,
                                size_t count, const char *path)
{
    IK_TRY(aim(track, media, keys, count));
    IK_TRY(ik_clip_open(&track->clip, path, &media->error));
    if (track->options.loop && !track->clip->input.seekable)
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "--loop cannot read %s twice: save it to a file first",
                       track->clip->input.name);
    return ICEKEYS_OK;
}

static icekeys_status start_clip(icekeys_media *media, const int *keys, size_t count,
                                 const char *path, const icekeys_picture_options *given, bool plays)
{
    icekeys_picture_options options;
    IK_TRY(ik_media_begin(media, path, &options, sizeof options, given));
    if (options.dither == ICEKEYS_DITHER_AUTO)
        options.dither = plays ? ICEKEYS_DITHER_ORDERED : ICEKEYS_DITHER_DIFFUSION;
    options.loop &= plays;
    struct ik_track *track = ik_track_new(&options);
    if (!track)
        return ik_fail_memory(&media->error);
    return ik_track_launch(track, media, open_clip(track, media, keys, count, path), keys, count,
                           plays);
}

icekeys_status icekeys_draw_picture(icekeys_media *media, const int *keys, size_t count,
                                    const char *path, const icekeys_picture_options *options)
{
    return start_clip(media, keys, count, path, options, false);
}

icekeys_status icekeys_play_clip(icekeys_media *media, const int *keys, size_t count,
                                 const char *path, const icekeys_picture_options *options)
{
    return start_clip(media, keys, count, path, options, true);
}

// FFmpeg reads past the end of a row, so it gets a padded copy.
static icekeys_status copy_pixels(AVFrame *frame, const uint8_t *rgb, int width, int height,
                                  size_t stride, struct ik_error *error)
{
    if (width < 1 || height < 1 || (int64_t)width * height > IK_MOST_PIXELS ||
        stride < 3 * (size_t)width)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "%dx%d pixels with a stride of %zu are out of range", width, height, stride);
    frame->format = AV_PIX_FMT_RGB24;
    frame->width = width;
    frame->height = height;
    if (av_frame_get_buffer(frame, 0) < 0)
        return ik_fail_memory(error);
    for (int y = 0; y < height; y++)
        memcpy(frame->data[0] + (ptrdiff_t)y * frame->linesize[0], rgb + (size_t)y * stride,
               3 * (size_t)width);
    return ICEKEYS_OK;
}

icekeys_status icekeys_draw_pixels(icekeys_media *media, const int *keys, size_t count,
                                   const uint8_t *rgb, int width, int height, size_t stride,
                                   const icekeys_picture_options *options)
{
    icekeys_picture_options known;
    IK_TRY(ik_media_begin(media, rgb, &known, sizeof known, options));
    if (known.dither == ICEKEYS_DITHER_AUTO)
        known.dither = ICEKEYS_DITHER_DIFFUSION;
    struct ik_track *track = ik_track_new(&known);
    if (!track)
        return ik_fail_memory(&media->error);
    track->still = av_frame_alloc();
    icekeys_status status =
        track->still ? aim(track, media, keys, count) : ik_fail_memory(&media->error);
    if (status == ICEKEYS_OK)
        status = copy_pixels(track->still, rgb, width, height, stride, &media->error);
    return ik_track_launch(track, media, status, keys, count, false);
}

static icekeys_status set_label(struct ik_surface *surface, struct ik_label *label,
                                const struct ik_clip *icon, const icekeys_label_options *options,
                                struct ik_error *error)
{
    struct ik_canvas *canvas = &surface->canvas;
    // Under an icon the text gets a third, and at least the smallest font's six rows.
    int top = icon ? canvas->height - (label->length > 0 ? IK_MAX(canvas->height / 3, 6) : 0) : 0;
    if (icon) {
        const struct ik_framing framing = {
            .orientation = icon->picture.orientation, .background = {255, 255, 255}, .height = top};
        IK_TRY(ik_scaler_draw(&surface->scaler, icon->picture.frame, &framing, canvas, error));
    }
    if (options->scroll && label->length > 0)
        IK_TRY(ik_label_draw_strip(label, &surface->strip, canvas->height - top, error));
    else
        IK_TRY(ik_label_draw(label, canvas, top, error));
    if (options->invert)
        ik_canvas_invert(canvas);
    return ICEKEYS_OK;
}

static void warn_about(const struct ik_label *label, icekeys_media *media, const char *text)
{
    if (label->missing)
        ik_set_error(&media->warning, ICEKEYS_OK,
                     "no font has U+%04X: install fonts-unifont, or choose one with --font",
                     (unsigned)label->missing);
    if (label->shortened)
        ik_set_error(
            &media->warning, ICEKEYS_OK,
            "the label \"%.*s\" does not fit, and ends in an ellipsis: shorten it, or add --scroll",
            strlen(text) < 200 ? 200 : 0, text);
}

static icekeys_status set_labels(struct ik_track *track, icekeys_media *media, const char *text,
                                 const icekeys_label_options *options)
{
    struct ik_label label;
    struct ik_clip *icon = NULL;
    icekeys_status status =
        ik_label_init(&label, &media->fonts, options->font, text, &media->error);
    if (status == ICEKEYS_OK && options->icon)
        status = ik_clip_open(&icon, options->icon, &media->error);
    for (size_t i = 0; i < track->target.surface_count && status == ICEKEYS_OK; i++)
        status = set_label(&track->target.surfaces[i], &label, icon, options, &media->error);
    warn_about(&label, media, text);
    ik_clip_close(icon);
    ik_label_release(&label);
    return status;
}

icekeys_status icekeys_draw_label(icekeys_media *media, const int *keys, size_t count,
                                  const char *text, const icekeys_label_options *options)
{
    icekeys_label_options known;
    IK_TRY(ik_media_begin(media, text, &known, sizeof known, options));
    struct ik_track *track = ik_track_new(&(icekeys_picture_options){
        .dither = ICEKEYS_DITHER_DIFFUSION, .invert = known.invert, .loop = known.loop});
    if (!track)
        return ik_fail_memory(&media->error);

    icekeys_status status = ik_target_init(&track->target, media, keys, count, NULL);
    if (status == ICEKEYS_OK)
        status = set_labels(track, media, text, &known);
    const struct ik_surface *first = &track->target.surfaces[0];
    track->options.fps = (double)first->canvas.width / SCROLL_SECONDS_A_WIDTH;
    return ik_track_launch(track, media, status, keys, count, first->strip.grey != NULL);
}

// The public calls that draw pictures and start clips.
#include "media/play/picture_options.h"
#include "media/play/track.h"

static icekeys_status new_track(struct ik_track **track, icekeys_media *media, const void *subject,
                                const icekeys_picture_options *given, bool plays)
{
    icekeys_picture_options options;
    IK_TRY(ik_media_begin(media, subject, &options, sizeof options, given));
    IK_TRY(ik_resolve_picture_options(&options, plays, &media->error));
    *track = ik_track_new(&options);
    return *track ? ICEKEYS_OK : ik_fail_memory(&media->error);
}

static icekeys_status start_clips(icekeys_media *media, const int *keys, size_t count,
                                  const char *const *paths, size_t path_count,
                                  const icekeys_picture_options *given, bool plays)
{
    struct ik_track *track = NULL;
    IK_TRY(new_track(&track, media, paths && path_count > 0 ? paths[0] : NULL, given, plays));
    track->playlist.patience = ik_patience_of(media, plays);
    bool repeats = track->options.loop || track->options.loops > 1;
    icekeys_status status =
        ik_playlist_open(&track->playlist, paths, path_count, repeats, &track->clip, &media->error);
    if (status == ICEKEYS_OK) {
        struct ik_extent extent =
            ik_upright_extent(track->clip->picture.frame, track->clip->picture.orientation);
        status = ik_target_init(&track->target, media, keys, count, &track->options, &extent);
    }
    return ik_track_launch(track, media, status, keys, count, plays);
}

icekeys_status icekeys_draw_picture(icekeys_media *media, const int *keys, size_t count,
                                    const char *path, const icekeys_picture_options *options)
{
    return start_clips(media, keys, count, &path, 1, options, false);
}

icekeys_status icekeys_play_clip(icekeys_media *media, const int *keys, size_t count,
                                 const char *path, const icekeys_picture_options *options)
{
    return start_clips(media, keys, count, &path, 1, options, true);
}

icekeys_status icekeys_play_clips(icekeys_media *media, const int *keys, size_t count,
                                  const char *const *paths, size_t path_count,
                                  const icekeys_picture_options *options)
{
    return start_clips(media, keys, count, paths, path_count, options, true);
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
    struct ik_track *track = NULL;
    IK_TRY(new_track(&track, media, rgb, options, false));
    track->still = av_frame_alloc();
    icekeys_status status =
        track->still ? copy_pixels(track->still, rgb, width, height, stride, &media->error)
                     : ik_fail_memory(&media->error);
    if (status == ICEKEYS_OK)
        status = ik_target_init(&track->target, media, keys, count, &track->options,
                                &(struct ik_extent){width, height, 1});
    return ik_track_launch(track, media, status, keys, count, false);
}

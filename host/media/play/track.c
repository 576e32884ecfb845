#include "media/play/track.h"

#include "media/picture/dither.h"
#include "media/play/picture_options.h"

struct ik_track *ik_track_new(const icekeys_picture_options *options)
{
    struct ik_track *track = calloc(1, sizeof *track);
    if (track)
        track->options = *options;
    if (track && options->background)
        track->options.background =
            memcpy(track->background, options->background, sizeof track->background);
    return track;
}

void ik_track_free(struct ik_track *track)
{
    ik_clip_close(track->clip);
    ik_playlist_release(&track->playlist);
    av_frame_free(&track->still);
    ik_target_release(&track->target);
    free(track);
}

// The line enters the key with its first letter leading, and moves one pixel a frame.
static void draw_strip(const struct ik_track *track, const struct ik_render_buffer *buffer)
{
    const struct ik_strip *strip = &buffer->strip;
    const struct ik_canvas *line = &strip->line, *canvas = &buffer->canvas;
    int step = (int)(track->frame % (uint64_t)(line->width + canvas->width));
    int shift = strip->moves_right ? line->width - step : step - canvas->width;
    uint8_t ink = strip->is_inverted ? UINT8_MAX : 0;
    for (int y = 0; y < line->height; y++)
        for (int x = 0; x < canvas->width; x++)
            ik_canvas_row(canvas, strip->top + y)[x] =
                ink ^ (x + shift >= 0 && x + shift < line->width ? ik_canvas_row(line, y)[x + shift]
                                                                 : UINT8_MAX);
}

static icekeys_status draw_frame(struct ik_track *track, struct ik_render_buffer *buffer,
                                 struct ik_error *error)
{
    struct ik_clip *clip = track->clip;
    struct ik_canvas *canvas = &buffer->canvas;
    struct ik_scale_options scale_options =
        ik_scale_options_for(&track->options, clip ? clip->picture.orientation : 1);
    scale_options.is_video = track->goes_on;
    scale_options.is_footage = clip && clip->picture.is_footage;
    scale_options.follows_last = track->has_drawn_clip;
    if (clip)
        IK_TRY(ik_clip_draw_for(clip, canvas->width, canvas->height, error));
    IK_TRY(ik_scaler_draw(&buffer->scaler, clip ? clip->picture.frame : track->still,
                          &scale_options, canvas, error));
    if (track->options.invert)
        ik_canvas_invert(canvas);
    return ICEKEYS_OK;
}

icekeys_status ik_track_draw(struct ik_track *track, icekeys_media *media)
{
    for (size_t i = 0; i < track->target.buffer_count && !track->drawn; i++) {
        struct ik_render_buffer *buffer = &track->target.buffers[i];
        if (track->clip || track->still)
            IK_TRY(draw_frame(track, buffer, &media->error));
        else if (buffer->strip.line.grey)
            draw_strip(track, buffer);
        ik_dither(&buffer->canvas, track->options.dither);
    }
    track->drawn = track->has_drawn_clip = true;
    return ICEKEYS_OK;
}

icekeys_status ik_track_launch(struct ik_track *track, icekeys_media *media, icekeys_status status,
                               const int *keys, size_t count, bool goes_on)
{
    bool has_frame = !track->clip || !track->clip->in_background;
    track->goes_on = goes_on;
    track->is_tentative = media->is_in_batch;
    if (status == ICEKEYS_OK && track->clip && !goes_on)
        status = ik_clip_complete_still(track->clip, &media->error);
    if (status == ICEKEYS_OK && has_frame)
        status = ik_track_draw(track, media);
    if (status == ICEKEYS_OK && track->clip && !goes_on &&
        ik_canvas_is_blank(&track->target.buffers[0].canvas))
        ik_warn_of_blank(media, track->clip->input.name);
    if (status == ICEKEYS_OK)
        icekeys_media_stop(media, keys, count);
    if (status == ICEKEYS_OK && has_frame)
        status = ik_target_stage(&track->target, media, track->options.light_keys);
    if (status != ICEKEYS_OK || !goes_on) {
        ik_track_free(track);
        return status;
    }
    track->next = media->tracks;
    media->tracks = track;
    return ICEKEYS_OK;
}

void ik_tracks_end_batch(icekeys_media *media, bool is_kept)
{
    media->is_in_batch = false;
    for (struct ik_track **link = &media->tracks; *link;) {
        struct ik_track *track = *link;
        ik_target_end_batch(&track->target, is_kept);
        if ((is_kept || !track->is_tentative) && ik_target_has_any(&track->target, NULL, 0)) {
            track->is_tentative = false;
            link = &track->next;
        } else {
            *link = track->next;
            ik_track_free(track);
        }
    }
}

void icekeys_media_stop(icekeys_media *media, const int *keys, size_t count)
{
    for (struct ik_track *track = media ? media->tracks : NULL; track; track = track->next)
        ik_target_give_up_keys(&track->target, keys, keys ? count : 0);
    if (media && !media->is_in_batch)
        ik_tracks_end_batch(media, true);
}

int icekeys_media_count_playing(const icekeys_media *media, const int *keys, size_t count)
{
    int playing = 0;
    for (const struct ik_track *track = media ? media->tracks : NULL; track; track = track->next)
        playing += ik_target_has_any(&track->target, keys, keys ? count : 0);
    return playing;
}

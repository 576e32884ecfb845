#include "media/play/track.h"

#include "media/picture/dither.h"
#include "media/play/picture_options.h"

struct ik_track *ik_track_new(const icekeys_picture_options *options)
{
    struct ik_track *track = calloc(1, sizeof *track);
    if (!track)
        return NULL;
    track->options = *options;
    if (options->background)
        track->options.background =
            memcpy(track->background, options->background, sizeof track->background);
    // These point to the caller's memory. The playlist keeps what it needs of them.
    track->options.raw_format = NULL;
    track->options.clip_durations_ms = NULL;
    return track;
}

void ik_track_free(struct ik_track *track)
{
    ik_clip_close(track->clip);
    ik_playlist_release(&track->playlist);
    ik_recording_release(&track->recording);
    av_frame_free(&track->still);
    ik_target_release(&track->target);
    free(track);
}

size_t ik_track_held_bytes(const struct ik_track *track)
{
    const struct ik_target *target = &track->target;
    size_t bytes = sizeof *track + target->key_count * sizeof target->keys[0];
    bytes += track->clip ? ik_clip_held_bytes(track->clip) : 0;
    for (size_t i = 0; i < target->buffer_count; i++)
        bytes += ik_canvas_held_bytes(&target->buffers[i].canvas) +
                 ik_canvas_held_bytes(&target->buffers[i].strip.line);
    return bytes;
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

void ik_track_note_frame(struct ik_track *track, bool begins_pass)
{
    const struct ik_picture *picture = &track->clip->picture;
    track->timing =
        (struct ik_frame_timing){picture->timed, picture->start_us, picture->duration_us};
    ik_recording_advance(&track->recording, begins_pass, track->timing);
    if (track->recording.state == IK_REPLAYING)
        track->timing = ik_recording_frame(&track->recording)->timing;
}

icekeys_status ik_track_draw(struct ik_track *track, struct ik_error *error)
{
    if (!track->drawn && ik_recording_restore(&track->recording, &track->target)) {
        // Error diffusion must not build on the frame before, whose bits have just been replaced.
        for (size_t i = 0; i < track->target.buffer_count; i++)
            track->target.buffers[i].canvas.has_settled = false;
        track->drawn = true;
    }
    if (track->drawn)
        return ICEKEYS_OK;
    for (size_t i = 0; i < track->target.buffer_count; i++) {
        struct ik_render_buffer *buffer = &track->target.buffers[i];
        if (track->clip || track->still)
            IK_TRY(draw_frame(track, buffer, error));
        else if (buffer->strip.line.grey)
            draw_strip(track, buffer);
        ik_dither(&buffer->canvas, track->options.dither);
    }
    if (track->options.light_keys)
        ik_target_average_colors(&track->target);
    ik_recording_save(&track->recording, &track->target);
    track->drawn = track->has_drawn_clip = true;
    return ICEKEYS_OK;
}

void ik_track_release_sources(struct ik_track *track)
{
    ik_clip_close(track->clip);
    track->clip = NULL;
    av_frame_free(&track->still);
    for (size_t i = 0; i < track->target.buffer_count; i++)
        ik_scaler_release(&track->target.buffers[i].scaler);
}

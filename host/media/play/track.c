#include "media/play/track.h"

#include "media/picture/dither.h"

struct ik_track *ik_track_new(const icekeys_picture_options *options)
{
    struct ik_track *track = calloc(1, sizeof *track);
    if (track) {
        track->options = *options;
        memcpy(track->background,
               options->background ? options->background : (const uint8_t[]){255, 255, 255}, 3);
    }
    return track;
}

void ik_track_free(struct ik_track *track)
{
    ik_clip_close(track->clip);
    av_frame_free(&track->still);
    ik_target_release(&track->target);
    free(track);
}

// The line comes in from the right edge, a pixel a frame.
static void draw_strip(const struct ik_track *track, struct ik_surface *surface)
{
    const struct ik_canvas *strip = &surface->strip;
    struct ik_canvas *canvas = &surface->canvas;
    int shift = (int)(track->frame % (uint64_t)(strip->width + canvas->width)) - canvas->width;
    uint8_t ink = track->options.invert ? UINT8_MAX : 0;
    for (int y = 0; y < strip->height; y++)
        for (int x = 0; x < canvas->width; x++)
            ik_canvas_row(canvas, canvas->height - strip->height + y)[x] =
                ink ^
                (x + shift >= 0 && x + shift < strip->width ? ik_canvas_row(strip, y)[x + shift]
                                                            : UINT8_MAX);
}

icekeys_status ik_track_draw(struct ik_track *track, icekeys_media *media)
{
    for (size_t i = 0; i < track->target.surface_count && !track->drawn; i++) {
        struct ik_surface *surface = &track->target.surfaces[i];
        if (track->clip)
            IK_TRY(ik_clip_draw_for(track->clip, surface->canvas.width, surface->canvas.height,
                                    &media->error));
        const AVFrame *frame = track->clip ? track->clip->picture.frame : track->still;
        if (frame) {
            struct ik_framing framing = {.fit = track->options.fit,
                                         .orientation =
                                             track->clip ? track->clip->picture.orientation : 1,
                                         .keep_color = track->options.light_keys,
                                         .is_video = track->goes_on};
            memcpy(framing.background, track->background, sizeof framing.background);
            IK_TRY(
                ik_scaler_draw(&surface->scaler, frame, &framing, &surface->canvas, &media->error));
            if (track->options.invert)
                ik_canvas_invert(&surface->canvas);
        } else if (surface->strip.grey) {
            draw_strip(track, surface);
        }
        ik_dither(&surface->canvas, track->options.dither);
    }
    track->drawn = true;
    return ICEKEYS_OK;
}

icekeys_status ik_track_launch(struct ik_track *track, icekeys_media *media, icekeys_status status,
                               const int *keys, size_t count, bool goes_on)
{
    track->goes_on = goes_on;
    if (status == ICEKEYS_OK && track->clip && !goes_on)
        status = ik_clip_complete_still(track->clip, &media->error);
    if (status == ICEKEYS_OK)
        status = ik_track_draw(track, media);
    if (status == ICEKEYS_OK && track->clip && !goes_on &&
        ik_canvas_is_blank(&track->target.surfaces[0].canvas))
        ik_set_error(&media->warning, ICEKEYS_OK,
                     "%s comes out blank: if it is a light icon on a transparent ground, try "
                     "--background black",
                     track->clip->input.name);
    if (status == ICEKEYS_OK) {
        icekeys_media_stop(media, keys, count);
        status = ik_target_stage(&track->target, media, track->options.light_keys);
    }
    if (status != ICEKEYS_OK || !goes_on) {
        ik_track_free(track);
        return status;
    }
    track->next = media->tracks;
    media->tracks = track;
    return ICEKEYS_OK;
}

void icekeys_media_stop(icekeys_media *media, const int *keys, size_t count)
{
    for (struct ik_track **link = media ? &media->tracks : NULL; link && *link;) {
        struct ik_track *track = *link;
        if (ik_target_yield(&track->target, keys, keys ? count : 0)) {
            link = &track->next;
        } else {
            *link = track->next;
            ik_track_free(track);
        }
    }
}

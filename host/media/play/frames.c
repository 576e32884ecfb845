#include "media/play/frames.h"

#include "base/util.h"

// However late the frames are, one is shown at least this often.
enum { LONGEST_FREEZE_US = 100000 };

struct span {
    uint64_t start_us, end_us;
};

// Returns the period in which the current frame should be on the keys. A frame without timing is
// due at once, and is never late.
static struct span span_of(const struct ik_track *track)
{
    const struct ik_clip *clip = track->clip;
    double fps = track->options.fps, frame = (double)track->frame;
    if (fps > 0)
        return (struct span){track->began_us + (uint64_t)(frame * 1e6 / fps),
                             track->began_us + (uint64_t)((frame + 1) * 1e6 / fps)};
    if (fps < 0 || !clip || !clip->picture.timed)
        return (struct span){0, IK_NEVER};
    return (struct span){track->lap_us + clip->picture.start_us,
                         track->lap_us + clip->picture.start_us + clip->picture.duration_us};
}

// A scrolling label that does not loop stops when its last letter has come into view, or in the
// middle of the key if the whole text fits.
static bool label_goes_on(const struct ik_track *track)
{
    const struct ik_render_buffer *buffer = &track->target.buffers[0];
    uint64_t length = (uint64_t)buffer->strip.line.width,
             lap = length + (uint64_t)buffer->canvas.width;
    uint64_t earlier_laps = (uint64_t)IK_MAX(track->options.loops - 1, 0);
    return track->options.loop || track->frame < earlier_laps * lap + IK_MAX(length, lap / 2);
}

uint64_t ik_frame_due_us(const struct ik_track *track)
{
    return span_of(track).start_us;
}

// Dropping a frame helps only if there is a newer one to show.
bool ik_frame_is_stale(const struct ik_track *track, uint64_t now_us)
{
    return now_us >= span_of(track).end_us && now_us - track->last_shown_us < LONGEST_FREEZE_US &&
           !track->production.is_last && !(track->clip && ik_clip_would_block(track->clip));
}

void ik_frame_drop(struct ik_track *track)
{
    track->has_pending_frame = false;
    track->production.dropped++;
}

// Returns 1 for a new frame, 0 at the end of the track, or an error.
static int next_frame(struct ik_track *track, struct ik_error *error)
{
    if (!track->clip)
        return label_goes_on(track);
    int result = ik_clip_next(track->clip, error);
    if (result != 0)
        return result;
    if (ik_playlist_is_at_last(&track->playlist) && !track->options.loop &&
        ++track->laps >= track->options.loops)
        return 0;
    const struct ik_picture *last = &track->clip->picture;
    track->lap_us = last->timed ? track->lap_us + last->start_us + last->duration_us
                                : icekeys_time_us(track->panel);
    track->has_drawn_clip &= track->playlist.count == 1;
    IK_TRY(ik_playlist_advance(&track->playlist, &track->clip, error));
    return 1;
}

// The clock of a clip that is read in the background begins with its first frame.
static void accept_frame(struct ik_track *track)
{
    if (track->clip && track->clip->in_background && !track->has_drawn_clip)
        track->began_us = track->lap_us = icekeys_time_us(track->panel);
    else
        track->frame++;
    track->drawn = false;
}

static int produce(struct ik_track *track, struct ik_production *production)
{
    for (;; ik_frame_drop(track)) {
        int result = next_frame(track, &production->failure);
        production->is_last = result == 0 && production->dropped > 0;
        if (production->is_last)
            production->dropped--;
        else if (result > 0)
            accept_frame(track);
        else
            return result;
        if (!ik_frame_is_stale(track, icekeys_time_us(track->panel)))
            break;
    }
    IK_TRY(ik_track_draw(track, &production->failure));
    track->has_pending_frame = true;
    return 1;
}

void ik_frame_produce(struct ik_track *track)
{
    track->production.outcome = produce(track, &track->production);
}

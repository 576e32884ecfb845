#include "media/play/frames.h"

#include "base/util.h"

// However late the frames are, one is shown at least this often.
enum { LONGEST_FREEZE_US = 100000 };
// Drawing dropped frames may put a clip this far behind its time, and no further.
enum { MOST_LAG_FOR_GAPS_US = 25000 };

struct span {
    uint64_t start_us, end_us;
};

// Returns the period in which the current frame should be on the keys. A live frame, or one without
// timing, is due at once, and is never late.
static struct span span_of(const struct ik_track *track)
{
    const struct ik_frame_timing *timing = &track->timing;
    double fps = track->options.fps, frame = (double)track->frame;
    if (ik_track_is_live(track))
        return (struct span){0, IK_NEVER};
    if (fps > 0)
        return (struct span){track->began_us + (uint64_t)(frame * 1e6 / fps),
                             track->began_us + (uint64_t)((frame + 1) * 1e6 / fps)};
    if (fps < 0 || !timing->timed)
        return (struct span){0, IK_NEVER};
    return (struct span){track->lap_us + timing->start_us,
                         track->lap_us + timing->start_us + timing->duration_us};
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

// Goes on after the last frame of a clip. Returns 1 for a new frame, 0 at the end of the track, or
// an error.
static int begin_next_clip(struct ik_track *track, struct ik_error *error)
{
    // A feed repeats by itself.
    if (track->feed)
        return 0;
    struct ik_recording *recording = &track->recording;
    bool was_replaying = recording->state == IK_REPLAYING;
    bool ends_pass = was_replaying ? recording->position + 1 == recording->count
                                   : ik_playlist_is_at_last(&track->playlist);
    if (ends_pass && !track->options.loop && ++track->laps >= track->options.loops) {
        if (track->playlist.entries[track->playlist.count - 1].slot_us > 0 &&
            track->options.fps >= 0)
            track->ends_us = span_of(track).end_us;
        return 0;
    }
    const struct ik_frame_timing *last = &track->timing;
    track->lap_us = last->timed ? track->lap_us + last->start_us + last->duration_us
                                : icekeys_time_us(track->panel);
    const struct ik_playlist *playlist = &track->playlist;
    track->has_drawn_clip &= playlist->count == 1 ||
                             playlist->entries[(playlist->current + 1) % playlist->count].continues;

    if (ik_recording_frame(recording))
        ik_recording_frame(recording)->ends_clip = true;
    if (ends_pass && track->has_skipped)
        ik_recording_begin(recording, &track->target, ik_playlist_version(playlist, track->clip));
    else if (ends_pass && recording->state != IK_NOT_RECORDING)
        ik_recording_end_pass(recording, &track->target,
                              ik_playlist_version(&track->playlist, track->clip));
    track->has_skipped &= !ends_pass;
    if (recording->state != IK_REPLAYING)
        IK_TRY(ik_playlist_advance(&track->playlist, &track->clip, error));
    else if (!was_replaying)
        ik_clip_stop_decoding(track->clip);
    ik_track_note_frame(track, ends_pass);
    return 1;
}

static int decode_frame(struct ik_track *track, struct ik_error *error)
{
    uint64_t now_us = icekeys_time_us(track->panel), end_us = span_of(track).end_us;
    uint64_t late_us = track->is_in_real_time && now_us > end_us ? now_us - end_us : 0;
    int result = ik_playlist_next_frame(&track->playlist, track->clip, late_us, error);
    if (result <= 0)
        return result;

    const struct ik_picture *picture = &track->clip->picture;
    struct ik_production *production = &track->production;
    production->damaged += picture->damaged;
    production->dropped += picture->skipped;
    if (picture->warning && track->playlist.count <= 1)
        ik_set_error(&production->warning, ICEKEYS_OK, "%s %s", ik_clip_name(track->clip),
                     picture->warning);
    track->frame += (uint64_t)picture->skipped;
    if (picture->skipped > 0 && track->recording.state != IK_NOT_RECORDING) {
        ik_recording_release(&track->recording);
        track->has_skipped = true;
    }
    return 1;
}

// Returns 1 for a new frame, 0 at the end of the track, or an error.
static int next_frame(struct ik_track *track, struct ik_error *error)
{
    if (!track->clip)
        return label_goes_on(track);
    int result = track->recording.state == IK_REPLAYING
                     ? !ik_recording_frame(&track->recording)->ends_clip
                     : decode_frame(track, error);
    if (result > 0)
        ik_track_note_frame(track, false);
    return result == 0 ? begin_next_clip(track, error) : result;
}

// The clock of a clip that has a feed begins with its first frame.
static void accept_frame(struct ik_track *track)
{
    if (track->feed && !track->has_drawn_clip)
        track->began_us = track->lap_us = icekeys_time_us(track->panel);
    else
        track->frame++;
    track->drawn = false;
}

// Whether to draw a frame that is being dropped, so that a slow host completes its recording.
static bool may_fill_gap(const struct ik_track *track)
{
    bool has_later_pass = track->options.loop || track->laps + 1 < track->options.loops;
    return track->recording.state == IK_FILLING_GAPS && has_later_pass &&
           icekeys_time_us(track->panel) < span_of(track).end_us + MOST_LAG_FOR_GAPS_US;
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
        if (may_fill_gap(track))
            IK_TRY(ik_track_draw(track, &production->failure));
    }
    IK_TRY(ik_track_draw(track, &production->failure));
    track->has_pending_frame = true;
    return 1;
}

void ik_frame_produce(struct ik_track *track)
{
    track->production.outcome = produce(track, &track->production);
}

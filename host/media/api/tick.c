// Plays the tracks: stages each frame when it is due, and drops late ones. A frame's time is
// counted from the start of its track, so that timing errors do not accumulate.
#include "base/util.h"
#include "media/play/track.h"

// However late the frames are, one is shown at least this often.
enum { LONGEST_FREEZE_US = 100000 };
// How soon to check again on a pipe that has no frame yet, or on a batch that is still open.
enum { RETRY_US = 2000 };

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

// Returns 1 for a new frame, 0 at the end of the track, or an error.
static int next_frame(struct ik_track *track, icekeys_media *media)
{
    if (!track->clip)
        return label_goes_on(track);
    int result = ik_clip_next(track->clip, &media->error);
    if (result != 0)
        return result;
    if (ik_playlist_is_at_last(&track->playlist) && !track->options.loop &&
        ++track->laps >= track->options.loops)
        return 0;
    const struct ik_picture *last = &track->clip->picture;
    track->lap_us = last->timed ? track->lap_us + last->start_us + last->duration_us
                                : icekeys_time_us(media->panel);
    track->has_drawn_clip &= track->playlist.count == 1;
    IK_TRY(ik_playlist_advance(&track->playlist, &track->clip, &media->error));
    return 1;
}

static uint64_t time_limit(const struct ik_track *track)
{
    uint64_t duration_us = 1000 * track->options.duration_ms;
    return duration_us > 0 ? track->began_us + duration_us : IK_NEVER;
}

// Dropping a frame helps only if there is a newer one to show.
static bool should_drop(const struct ik_track *track, uint64_t now)
{
    return now >= span_of(track).end_us && now - track->last_shown_us < LONGEST_FREEZE_US &&
           !(track->clip && ik_clip_would_block(track->clip));
}

static icekeys_status show(struct ik_track *track, icekeys_media *media)
{
    IK_TRY(ik_track_draw(track, &media->error));
    track->has_pending_frame = false;
    track->last_shown_us = icekeys_time_us(media->panel);
    media->frames_shown++;
    return ik_target_stage(&track->target, media, track->options.light_keys);
}

// The clock of a clip that is read in the background begins with its first frame.
static void accept_frame(struct ik_track *track, const icekeys_media *media)
{
    if (track->clip && track->clip->in_background && !track->has_drawn_clip)
        track->began_us = track->lap_us = icekeys_time_us(media->panel);
    else
        track->frame++;
    track->has_pending_frame = true;
    track->drawn = false;
}

// Stages at most one frame. Returns 1 if the track goes on, 0 if it has ended, or an error.
static int advance(struct ik_track *track, icekeys_media *media, uint64_t *next_us)
{
    if (icekeys_time_us(media->panel) >= time_limit(track))
        return 0;
    for (bool dropped = false;; dropped = true) {
        if (!track->has_pending_frame && track->clip && track->clip->in_background &&
            ik_clip_would_block(track->clip)) {
            *next_us = IK_MIN(*next_us, icekeys_time_us(media->panel) + RETRY_US);
            return 1;
        }
        int result = track->has_pending_frame ? 1 : next_frame(track, media);
        if (result == 0 && dropped) {
            media->frames_dropped--;
            return show(track, media);
        }
        if (result <= 0)
            return result;
        if (!track->has_pending_frame)
            accept_frame(track, media);

        uint64_t now = icekeys_time_us(media->panel), due = span_of(track).start_us;
        if (!should_drop(track, now)) {
            // A frame that is early is drawn now, so that it is ready on time.
            IK_TRY(now < due ? ik_track_draw(track, &media->error) : show(track, media));
            *next_us = IK_MIN(*next_us, IK_MIN(IK_MAX(now, due), time_limit(track)));
            return 1;
        }
        track->has_pending_frame = false;
        media->frames_dropped++;
    }
}

// The first commit may have to initialise the keys, which takes time. So a track's clock starts
// only when that commit has been shown.
static icekeys_status start_new_tracks(icekeys_media *media)
{
    if (!media->tracks || media->tracks->started)
        return ICEKEYS_OK;
    IK_TRY(ik_media_check(media, icekeys_commit(media->panel)));
    // The result is ignored: a lost board must not hold up the others, and the next commit reports
    // any other failure again.
    icekeys_wait_shown(media->panel, ICEKEYS_NO_TIMEOUT);
    uint64_t now = icekeys_time_us(media->panel);
    for (struct ik_track *track = media->tracks; track && !track->started; track = track->next) {
        track->started = true;
        track->began_us = track->lap_us = track->last_shown_us = now;
        media->frames_shown += track->drawn;
    }
    return ICEKEYS_OK;
}

int icekeys_media_tick(icekeys_media *media, uint64_t *next_us)
{
    IK_TRY(ik_media_begin(media, next_us, NULL, 0, NULL));
    *next_us = IK_NEVER;
    if (media->is_in_batch) {
        *next_us = icekeys_time_us(media->panel) + RETRY_US;
        return icekeys_media_count_playing(media, NULL, 0);
    }
    IK_TRY(start_new_tracks(media));

    int going = 0, failure = 0;
    uint64_t shown_before = media->frames_shown;
    for (struct ik_track **link = &media->tracks; *link;) {
        struct ik_track *track = *link;
        int result = advance(track, media, next_us);
        failure = result < 0 ? result : failure;
        going += result > 0;
        if (result > 0) {
            link = &track->next;
        } else {
            *link = track->next;
            ik_track_free(track);
        }
    }
    bool has_new_light = ik_key_timers_apply_effects(&media->timers);
    uint64_t timers_us = ik_key_timers_next_us(&media->timers);
    *next_us = IK_MIN(*next_us, timers_us);
    if (media->frames_shown > shown_before || has_new_light)
        IK_TRY(ik_media_check(media, icekeys_commit(media->panel)));
    return failure < 0 ? failure : going;
}

void icekeys_media_get_stats(const icekeys_media *media, icekeys_media_stats *stats)
{
    if (!media || !stats)
        return;
    icekeys_media_stats ours = {.size = stats->size,
                                .frames_shown = media->frames_shown,
                                .frames_dropped = media->frames_dropped};
    for (const struct ik_track *track = media->tracks; track; track = track->next)
        ours.looping += track->options.loop && track->options.duration_ms == 0;
    memset(stats, 0, ours.size);
    memcpy(stats, &ours, IK_MIN(ours.size, sizeof ours));
}

// Plays the tracks: stages each frame when it is due, and commits. With workers, they produce the
// frames, and nothing here blocks.
#include "base/util.h"
#include "media/play/frames.h"
#include "media/play/stage.h"

// How soon to check again on a feed that has no frame yet, or on a batch that is still open.
enum { RETRY_US = 2000 };
// How soon to check again on a board that has earlier commits to show.
enum { BOARD_RETRY_US = 500 };
// How soon the caller must look whether a request's time limit has passed.
enum { REQUEST_CHECK_US = 100000 };
// A live clip waits no longer than this for the keys to show its last frame.
enum { LONGEST_WAIT_FOR_KEYS_US = 100000 };

static void call_again_within(icekeys_media *media, uint64_t *next_us, uint64_t microseconds)
{
    uint64_t time_us = icekeys_time_us(media->panel) + microseconds;
    *next_us = IK_MIN(*next_us, time_us);
}

static uint64_t time_limit(const struct ik_track *track)
{
    uint64_t duration_us = 1000 * track->options.duration_ms;
    return duration_us > 0 ? track->started_us + duration_us : IK_NEVER;
}

static icekeys_stats panel_stats(const icekeys_media *media)
{
    icekeys_stats stats = {.size = sizeof stats};
    icekeys_get_stats(media->panel, &stats);
    return stats;
}

static void count_lost_frames(struct ik_track *track, icekeys_media *media)
{
    media->frames_dropped += (uint64_t)track->production.dropped;
    media->frames_damaged += (uint64_t)track->production.damaged;
    track->production.dropped = track->production.damaged = 0;
}

static icekeys_status show(struct ik_track *track, icekeys_media *media)
{
    track->has_pending_frame = false;
    track->last_shown_us = icekeys_time_us(media->panel);
    media->frames_shown++;
    track->last_commit = track->feed ? panel_stats(media).commits + 1 : 0;
    count_lost_frames(track, media);
    return ik_target_stage(&track->target, media, track->options.light_keys);
}

static void produce_on_worker(struct ik_task *task, struct ik_fonts *fonts)
{
    (void)fonts;
    ik_frame_produce((struct ik_track *)task);
}

// A live frame that waited behind an earlier one would be old by the time it was shown. So the
// newest is taken only once the keys can have it at once.
static bool may_take_live_frame(struct ik_track *track, icekeys_media *media, uint64_t *next_us)
{
    uint64_t since_us = icekeys_time_us(media->panel) - track->last_shown_us;
    uint64_t interval_us = track->options.fps > 0 ? (uint64_t)(1e6 / track->options.fps) : 0;
    if (track->has_drawn_clip && since_us < interval_us) {
        call_again_within(media, next_us, interval_us - since_us);
        return false;
    }
    // A frame that changed no pixel made no commit.
    const icekeys_stats stats = panel_stats(media);
    if (stats.commits_shown >= IK_MIN(track->last_commit, stats.commits) ||
        since_us >= LONGEST_WAIT_FOR_KEYS_US)
        return true;
    call_again_within(media, next_us, BOARD_RETRY_US);
    return false;
}

static bool feed_has_frame(struct ik_track *track, icekeys_media *media, uint64_t *next_us)
{
    // A simulated clock skips idle time, and would race ahead of the sender unless we really
    // waited.
    bool waits = media->info.simulated && !media->never_stalls;
    if (ik_mailbox_await(ik_feed_mailbox(track->feed), waits ? RETRY_US : 0))
        return !ik_track_is_live(track) || may_take_live_frame(track, media, next_us);
    if (!media->frame_pool)
        call_again_within(media, next_us, RETRY_US);
    *next_us = IK_MIN(*next_us, time_limit(track));
    return false;
}

// Returns true if the frame has been produced, and false if it is yet to come.
static bool ask_for_frame(struct ik_track *track, icekeys_media *media, uint64_t *next_us)
{
    if (track->feed && !feed_has_frame(track, media, next_us))
        return false;
    track->is_producing = media->frame_pool != NULL;
    track->task.run = produce_on_worker;
    if (track->is_producing)
        ik_pool_submit(media->frame_pool, &track->task);
    else
        ik_frame_produce(track);
    return !track->is_producing;
}

static int outcome_of(const struct ik_track *track, icekeys_media *media)
{
    if (track->production.outcome < 0)
        media->error = track->production.failure;
    return track->production.outcome;
}

// The last frame of a clip that fills a slot stays for its time too.
static bool lasts_on(const struct ik_track *track, uint64_t now_us, uint64_t *next_us)
{
    if (now_us < track->ends_us)
        *next_us = IK_MIN(*next_us, IK_MIN(track->ends_us, time_limit(track)));
    return now_us < track->ends_us;
}

// Stages at most one frame. Returns 1 if the track goes on, 0 if it has ended, or an error.
static int advance(struct ik_track *track, icekeys_media *media, uint64_t *next_us)
{
    if (track->is_producing && ik_pool_is_busy(media->frame_pool, &track->task))
        return 1;
    uint64_t now = icekeys_time_us(media->panel);
    if (now >= time_limit(track))
        return 0;
    if (!track->is_producing && !track->has_pending_frame && track->ends_us > 0)
        return lasts_on(track, now, next_us);
    // A worker's frame is always shown. On a busy host, the next would be just as late.
    if (!media->frame_pool && track->has_pending_frame && ik_frame_is_stale(track, now))
        ik_frame_drop(track);
    if (!track->is_producing && !track->has_pending_frame && !ask_for_frame(track, media, next_us))
        return 1;
    track->is_producing = false;
    if (!track->has_pending_frame)
        return track->ends_us > 0 ? lasts_on(track, now, next_us) : outcome_of(track, media);

    now = icekeys_time_us(media->panel);
    uint64_t due = ik_frame_due_us(track);
    *next_us = IK_MIN(*next_us, IK_MIN(IK_MAX(now, due), time_limit(track)));
    if (now < due)
        return 1;
    IK_TRY(show(track, media));
    return !track->production.is_last || lasts_on(track, now, next_us);
}

// The first commit may have to initialise the keys, which takes time. So a track's clock starts
// only when that commit has been shown. New tracks are at the head of the list.
static icekeys_status start_new_tracks(icekeys_media *media, uint64_t *next_us)
{
    if (media->tracks && media->tracks->first_request == 0) {
        IK_TRY(ik_media_commit(media, !media->frame_pool));
        // The result is ignored: a lost board must not hold up the others, and the next commit
        // reports any other failure again.
        if (!media->frame_pool)
            icekeys_wait_shown(media->panel, ICEKEYS_NO_TIMEOUT);
    }
    for (struct ik_track *track = media->tracks; track; track = track->next) {
        if (track->started)
            continue;
        if (track->feed && media->frame_pool)
            ik_mailbox_wake_through(ik_feed_mailbox(track->feed), media->ready);
        const icekeys_stats stats = panel_stats(media);
        if (track->first_request == 0)
            track->first_request = media->commits_requested;
        if (track->after_first_commit == 0 && media->commits_sent >= track->first_request)
            track->after_first_commit = stats.commits + 1;
        track->started =
            !media->frame_pool ||
            (track->after_first_commit > 0 && stats.commits_shown + 1 >= track->after_first_commit);
        track->started_us = track->began_us = track->lap_us = track->last_shown_us =
            icekeys_time_us(media->panel);
        media->frames_shown += track->started && track->drawn;
        if (!track->started)
            call_again_within(media, next_us, BOARD_RETRY_US);
    }
    return ICEKEYS_OK;
}

// A tick reports the warnings of only one track, because `warned_tag` can name only one.
static void report_warnings(struct ik_track *track, icekeys_media *media, uint64_t *next_us)
{
    if (media->warnings.text[0]) {
        call_again_within(media, next_us, 0);
        return;
    }
    if (track->feed)
        ik_mailbox_take_news(ik_feed_mailbox(track->feed), &media->warnings);
    if (!track->is_producing && track->production.warning.text[0]) {
        ik_warn(&media->warnings, "%s", track->production.warning.text);
        track->production.warning.text[0] = '\0';
    }
    media->warned_tag = media->warnings.text[0] ? track->tag : 0;
}

// Returns the error of a track that has failed, or 0. It stops there, so that the next tick reports
// the next failure.
static int advance_tracks(icekeys_media *media, uint64_t *next_us)
{
    for (struct ik_track **link = &media->tracks; *link;) {
        struct ik_track *track = *link;
        int result = track->started ? advance(track, media, next_us) : 1;
        report_warnings(track, media, next_us);
        if (result > 0) {
            link = &track->next;
            continue;
        }
        *link = track->next;
        count_lost_frames(track, media);
        media->failed_tag = result < 0 ? track->tag : 0;
        ik_retire_track(media, track);
        if (result < 0) {
            call_again_within(media, next_us, 0);
            return result;
        }
    }
    return 0;
}

static int play(icekeys_media *media, uint64_t *next_us)
{
    // Until the commit that is owed has gone out, a new frame would only replace a staged one.
    if (ik_media_owes_commit(media))
        IK_TRY(ik_media_commit(media, false));
    if (ik_media_owes_commit(media))
        return 0;
    IK_TRY(start_new_tracks(media, next_us));

    uint64_t shown_before = media->frames_shown;
    int failure = advance_tracks(media, next_us);
    bool has_new_light = ik_key_timers_apply_effects(&media->timers);
    uint64_t timers_us = ik_key_timers_next_us(&media->timers);
    *next_us = IK_MIN(*next_us, timers_us);
    if (media->frames_shown > shown_before || has_new_light)
        IK_TRY(ik_media_commit(media, !media->frame_pool));
    return failure;
}

int icekeys_media_tick(icekeys_media *media, uint64_t *next_us)
{
    IK_TRY(ik_media_begin(media, next_us, NULL, 0, NULL));
    *next_us = IK_NEVER;
    media->failed_tag = media->warned_tag = 0;
    if (media->is_in_batch)
        call_again_within(media, next_us, RETRY_US);
    else
        IK_TRY(play(media, next_us));
    if (ik_media_owes_commit(media))
        call_again_within(media, next_us, BOARD_RETRY_US);
    if (ik_pool_load(media->drawing_pool).busy > 0)
        call_again_within(media, next_us, REQUEST_CHECK_US);
    return icekeys_media_count_playing(media, NULL, 0);
}

void icekeys_media_get_stats(const icekeys_media *media, icekeys_media_stats *stats)
{
    if (!media || !stats)
        return;
    icekeys_media_stats ours = {.size = stats->size,
                                .frames_shown = media->frames_shown,
                                .frames_dropped = media->frames_dropped,
                                .commits_requested = media->commits_requested,
                                .commits_sent = media->commits_sent,
                                .failed_tag = media->failed_tag,
                                .busy_workers = ik_pool_load(media->drawing_pool).busy +
                                                ik_pool_load(media->frame_pool).busy,
                                .frames_damaged = media->frames_damaged,
                                .warned_tag = media->warned_tag};
    for (const struct ik_track *track = media->tracks; track; track = track->next)
        ours.looping += (track->feed ? ik_feed_is_endless(track->feed) : track->options.loop) &&
                        track->options.duration_ms == 0;
    memset(stats, 0, ours.size);
    memcpy(stats, &ours, IK_MIN(ours.size, sizeof ours));
}

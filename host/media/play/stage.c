#include "media/play/stage.h"

#include "media/play/request.h"

static void destroy_track(struct ik_task *task)
{
    ik_track_free((struct ik_track *)task);
}

void ik_retire_track(icekeys_media *media, struct ik_track *track)
{
    track->task.destroy = destroy_track;
    if (track->lender)
        return;
    if (media->frame_pool && track->goes_on)
        ik_pool_abandon(media->frame_pool, &track->task);
    else
        ik_track_free(track);
}

// A program that uses workers plays what others ask for, so its clips have a limit.
static icekeys_status check_memory(icekeys_media *media, struct ik_track *track)
{
    enum { MOST_PLAYING_BYTES = 1 << 30 };
    size_t bytes = track->held_bytes = ik_track_held_bytes(track);
    for (const struct ik_track *other = media->tracks; other; other = other->next)
        bytes += ik_target_has_any(&other->target, NULL, 0) ? other->held_bytes : 0;
    if (media->request && bytes > MOST_PLAYING_BYTES)
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "the frames of all playing clips would need over 1 GiB: stop some, or give "
                       "smaller ones");
    return ICEKEYS_OK;
}

icekeys_status ik_stage_track(icekeys_media *media, struct ik_track *track,
                              const struct ik_drawing *drawing)
{
    icekeys_media_stop(media, drawing->keys, drawing->key_count);
    icekeys_status status = track->goes_on ? check_memory(media, track) : ICEKEYS_OK;
    // A clip from a pipe may have no frame yet.
    if (status == ICEKEYS_OK && track->drawn)
        status = ik_target_stage(&track->target, media, track->options.light_keys);
    if (status != ICEKEYS_OK || !track->goes_on) {
        ik_retire_track(media, track);
        return status;
    }
    track->panel = media->panel;
    track->is_in_real_time = !media->info.simulated;
    track->tag = media->request ? media->request->tag : 0;
    track->is_tentative = media->is_in_batch;
    track->next = media->tracks;
    media->tracks = track;
    return ICEKEYS_OK;
}

void ik_tracks_end_batch(icekeys_media *media, bool is_kept)
{
    struct ik_track *ended = NULL;
    media->is_in_batch = false;
    for (struct ik_track **link = &media->tracks; *link;) {
        struct ik_track *track = *link;
        ik_target_end_batch(&track->target, is_kept);
        if ((is_kept || !track->is_tentative) && ik_target_has_any(&track->target, NULL, 0)) {
            track->is_tentative = false;
            if (track->lender)
                *track->lender = NULL;
            track->lender = NULL;
            link = &track->next;
        } else {
            *link = track->next;
            track->next = ended;
            ended = track;
            if (track->feed && !track->lender)
                ik_feed_stop(track->feed);
        }
    }
    for (struct ik_track *next = NULL; ended; ended = next) {
        next = ended->next;
        ik_retire_track(media, ended);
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

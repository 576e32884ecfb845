// Puts rendered tracks on the panel, and keeps the media's list of those that play.
#ifndef IK_MEDIA_PLAY_STAGE_H
#define IK_MEDIA_PLAY_STAGE_H

#include "media/play/context.h"
#include "media/play/render.h"

// Stages a track's first frame, and stops whatever played on its keys. It takes the track over: one
// that goes on is kept for icekeys_media_tick(), and any other is retired.
icekeys_status ik_stage_track(icekeys_media *media, struct ik_track *track,
                              const struct ik_drawing *drawing);

// Frees a track that is in no list, or has a worker do so. One that is only lent is left to its
// job.
void ik_retire_track(icekeys_media *media, struct ik_track *track);

// Ends a batch. With `is_kept`, the tracks that it started stay, and those that it stopped are
// freed. Otherwise the started ones are freed, and the stopped ones go on.
void ik_tracks_end_batch(icekeys_media *media, bool is_kept);

#endif

// Times the frames of a playing track, and produces the next one that is worth showing. A frame's
// time is counted from the start of its track, so that timing errors do not accumulate.
#ifndef IK_MEDIA_PLAY_FRAMES_H
#define IK_MEDIA_PLAY_FRAMES_H

#include "media/play/track.h"

// Returns when the current frame should be staged, on the panel's clock.
uint64_t ik_frame_due_us(const struct ik_track *track);
// True if the current frame is so late that a newer one should replace it.
bool ik_frame_is_stale(const struct ik_track *track, uint64_t now_us);
void ik_frame_drop(struct ik_track *track);

// Decodes frames until one is not stale, and draws it. The result is in `production`. It touches
// nothing but the track, so it can run on a worker.
void ik_frame_produce(struct ik_track *track);

#endif

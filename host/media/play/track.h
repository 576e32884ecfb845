// Something that is drawn on a target, and may go on changing: a clip or a scrolling label.
#ifndef IK_MEDIA_PLAY_TRACK_H
#define IK_MEDIA_PLAY_TRACK_H

#include "media/play/playlist.h"
#include "media/play/target.h"

struct ik_track {
    struct ik_track *next;
    struct ik_target target;
    icekeys_picture_options options;
    uint8_t background[3]; // For `options` to point to.

    struct ik_playlist playlist;
    struct ik_clip *clip; // NULL for a label.
    AVFrame *still;       // A picture from memory, in place of a clip.

    bool goes_on;           // It is played, and not just drawn once.
    bool is_tentative;      // It is part of a change that has not ended.
    bool started;           // Its first frame has been shown, and its clock runs.
    bool has_pending_frame; // The current frame has been neither shown nor dropped.
    bool drawn;             // The current frame is on the surfaces.
    bool has_drawn_clip;    // An earlier frame of this clip has been.
    int laps;               // That have ended.
    uint64_t frame;         // Counts on through every lap.
    uint64_t began_us, lap_us, last_shown_us;
};

// `options` have been settled. NULL if memory ran out.
struct ik_track *ik_track_new(const icekeys_picture_options *options);
void ik_track_free(struct ik_track *track);

// Puts the current frame on the surfaces, as bits.
icekeys_status ik_track_draw(struct ik_track *track, icekeys_media *media);

// Draws and stages a track's first frame, in place of whatever played on its keys. Then it
// keeps the track for icekeys_media_tick() if it `goes_on`, and otherwise frees it. It also
// frees it if `status`, which is that of setting it up, is an error.
icekeys_status ik_track_launch(struct ik_track *track, icekeys_media *media, icekeys_status status,
                               const int *keys, size_t count, bool goes_on);

// Keeps the tracks that a change has started, and drops those that it has stopped; or the reverse.
void ik_tracks_end_batch(icekeys_media *media, bool is_kept);

#endif

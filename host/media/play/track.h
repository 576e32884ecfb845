// A track is a picture, clip or label that is being drawn on a target. Clips and scrolling labels
// stay in the media's list of tracks while they play.
#ifndef IK_MEDIA_PLAY_TRACK_H
#define IK_MEDIA_PLAY_TRACK_H

#include "media/play/playlist.h"
#include "media/play/pool.h"
#include "media/play/recording.h"
#include "media/play/target.h"

// What ik_frame_produce() leaves.
struct ik_production {
    int outcome; // 1 for a frame, 0 at the end of the track, or an error.
    struct ik_error failure;
    int dropped, damaged;    // Frames that have been lost since the last one that was shown.
    struct ik_error warning; // Its text is empty again once it has been reported.
    bool is_last;            // The frame is stale, but nothing follows it, so it must be shown.
};

struct ik_track {
    struct ik_task task; // Produces the next frame on a worker.
    bool is_producing;   // That task has been submitted, and its result has not been taken.
    struct ik_production production;

    struct ik_track *next;
    // While a request's job only lends the track to a batch, this is where the job points to it.
    struct ik_track **lender;
    icekeys *panel;
    struct ik_target target;
    icekeys_picture_options options;
    uint8_t background[3]; // For `options` to point to.

    struct ik_playlist playlist;
    struct ik_clip *clip; // NULL for a label.
    struct ik_feed *feed; // The clip's. It never changes, so any thread may use it.
    struct ik_recording recording;
    struct ik_frame_timing timing; // That of a clip's current frame.
    AVFrame *still;                // A picture from memory, in place of a clip.

    bool goes_on;           // It is played, and not just drawn once.
    bool is_in_real_time;   // Decoding takes time, unlike on a simulated clock.
    bool is_tentative;      // It was started in a batch that is still open.
    bool started;           // Its first frame has been shown, and its clock runs.
    bool has_pending_frame; // The current frame has been neither shown nor dropped.
    bool drawn;             // The current frame is in the render buffers.
    bool has_drawn_clip;    // An earlier frame of this clip has been drawn.
    bool has_skipped; // The decoder has left frames out of this pass, which ended its recording.
    int laps;         // The number of completed passes through the playlist.
    uint64_t frame;   // The frame count, which does not restart with each lap.
    // The commit of its first frame, as `commits_requested` counts it. Once that has been sent, the
    // second is one more than the panel's count of commits. Each is 0 until it is known.
    uint64_t first_request, after_first_commit;
    // For a clip with a feed: the panel's count of commits once its latest frame is among them.
    uint64_t last_commit;
    size_t held_bytes;   // What ik_track_held_bytes() gave when it was staged.
    uint64_t tag;        // That of the request that started it, or 0.
    uint64_t started_us; // A time limit counts from here, even if a feed's first frame comes later.
    uint64_t began_us, lap_us, last_shown_us;
    uint64_t
        ends_us; // Once the last frame of a slot has been produced, when that slot ends. Else 0.
};

// `options` must have been through ik_resolve_picture_options(). Returns NULL if memory ran out.
struct ik_track *ik_track_new(const icekeys_picture_options *options);
void ik_track_free(struct ik_track *track);
// Estimates the track's memory. Call it only while no worker has the track.
size_t ik_track_held_bytes(const struct ik_track *track);

static inline bool ik_track_is_live(const struct ik_track *track)
{
    return track->feed && ik_feed_is_live(track->feed);
}

// Notes that a clip has moved on to a new frame.
void ik_track_note_frame(struct ik_track *track, bool begins_pass);
// Renders and dithers the current frame into the render buffers.
icekeys_status ik_track_draw(struct ik_track *track, struct ik_error *error);
// Frees the decoder and the full-size pictures of a track that has been drawn and does not go on.
void ik_track_release_sources(struct ik_track *track);

#endif

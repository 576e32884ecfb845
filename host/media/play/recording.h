// Keeps the finished frames of a clip that repeats, so that later passes need no decoding.
//
// The first pass notes the timing of every frame, and keeps the pixels of those that are drawn. If
// it had to drop some, later passes draw them as time allows. Once it has all, the track is
// replayed from here.
#ifndef IK_MEDIA_PLAY_RECORDING_H
#define IK_MEDIA_PLAY_RECORDING_H

#include "media/play/target.h"

// The limit for all recordings of the process together. A clip that does not fit is decoded again.
enum { IK_MOST_RECORDED_BYTES = 128 << 20 };

struct ik_frame_timing {
    bool timed; // As in struct ik_picture, from the start of the frame's clip.
    uint64_t start_us, duration_us;
};

struct ik_recorded_frame {
    struct ik_frame_timing timing;
    bool ends_clip; // The next frame is of the playlist's next clip, or of the next pass.
    // The bits of each render buffer, and the keys' colours. NULL until the frame is drawn.
    uint8_t *bytes;
};

// Starts zeroed, which is off.
struct ik_recording {
    enum { IK_NOT_RECORDING, IK_FIRST_PASS, IK_FILLING_GAPS, IK_REPLAYING } state;
    struct ik_recorded_frame *frames;
    size_t count, room, drawn_count;
    size_t position; // The current frame.
    size_t frame_bytes, reserved_bytes;
    uint64_t version; // That of the files when the first pass began.
};

// Starts a first pass, whose first frame is still to be noted.
void ik_recording_begin(struct ik_recording *recording, const struct ik_target *target,
                        uint64_t version);
// Frees everything, and turns the recording off.
void ik_recording_release(struct ik_recording *recording);

// Moves on to the next frame, which is the first if the pass has ended. `timing` is that of the
// decoded frame, and is ignored while replaying. Turns the recording off if the clip does not fit.
void ik_recording_advance(struct ik_recording *recording, bool begins_pass,
                          struct ik_frame_timing timing);
// Call at the end of each pass, with the files' version, which is 0 if it is unknown. Changed files
// start the recording again.
void ik_recording_end_pass(struct ik_recording *recording, const struct ik_target *target,
                           uint64_t version);

// Returns the current frame, or NULL if the recording is off.
struct ik_recorded_frame *ik_recording_frame(const struct ik_recording *recording);
// Copies the current frame into the target, and returns false if it has not been drawn.
bool ik_recording_restore(const struct ik_recording *recording, struct ik_target *target);
void ik_recording_save(struct ik_recording *recording, struct ik_target *target);

#endif

// A picture or video file, or a stream of frames, decoded one frame at a time.
#ifndef IK_MEDIA_DECODE_CLIP_H
#define IK_MEDIA_DECODE_CLIP_H

#include "media/decode/source.h"
#include "media/decode/worker.h"

struct ik_clip {
    struct ik_picture picture; // The current frame. It remains valid after the clip has ended.

    // The input is a pipe that may stall, so only the worker reads it. Such a clip has no picture
    // until ik_clip_next() returns one.
    bool in_background;
    struct ik_input input;
    const struct ik_source *source;
    void *state; // The source's own state.

    // Once it is started, the worker decodes the next picture while the current one is drawn.
    struct ik_worker worker;
    struct ik_picture incoming;
    int outcome; // What the source returned for `incoming`.
    struct ik_error failure;
};

// Opens a clip and decodes its first frame, so that a file that is not a picture fails here. The
// exception is a pipe with IK_UNTIL_CANCELLED, which is only read in the background.
icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, enum ik_patience patience,
                            struct ik_error *error);
void ik_clip_close(struct ik_clip *clip);

// Returns 1 for a new frame, 0 at the end or on a signal, or a negative icekeys_status.
int ik_clip_next(struct ik_clip *clip, struct ik_error *error);

// A still GIF may be stored as several frames that each add a part. This decodes up to the last.
icekeys_status ik_clip_complete_still(struct ik_clip *clip, struct ik_error *error);

// Renders a vector drawing again, for a target of this size. It does nothing to other pictures.
icekeys_status ik_clip_draw_for(struct ik_clip *clip, int width, int height,
                                struct ik_error *error);

// Frees the decoder. No frame can then be read until the clip is rewound.
void ik_clip_stop_decoding(struct ik_clip *clip);
// Returns to the first frame. The input must be seekable.
icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error);

// Estimates the memory of the clip's two frames and its input. A decoder may hold further frames.
size_t ik_clip_held_bytes(const struct ik_clip *clip);

// True if the next frame would have to wait for the writer of a pipe.
bool ik_clip_would_block(struct ik_clip *clip);

#endif

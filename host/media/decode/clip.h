// A picture or video file, or a stream of frames, decoded one frame at a time.
#ifndef IK_MEDIA_DECODE_CLIP_H
#define IK_MEDIA_DECODE_CLIP_H

#include "media/decode/source.h"
#include "media/decode/worker.h"

struct ik_clip {
    struct ik_picture picture; // The current one. It stays when the clip has ended.

    // It is from a pipe that may stall. It then has no picture until ik_clip_next() gives one.
    bool in_background;
    struct ik_input input;
    const struct ik_source *source;
    void *state;

    // Once it is started, the worker decodes the next picture while the current one is drawn.
    struct ik_worker worker;
    struct ik_picture incoming;
    int outcome;
    struct ik_error failure;
};

// Also decodes the first frame, so that a file that is no picture fails here. A pipe that may be
// waited for until it is cancelled is left to the background.
icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, enum ik_patience patience,
                            struct ik_error *error);
void ik_clip_close(struct ik_clip *clip);

// 1 for a new frame, 0 at the end or on a signal, or a negative icekeys_status.
int ik_clip_next(struct ik_clip *clip, struct ik_error *error);

// For a clip that is shown as a still: goes on while its frames are parts of one picture.
icekeys_status ik_clip_complete_still(struct ik_clip *clip, struct ik_error *error);

// Makes a drawing's picture again, for a target of this size. Other pictures stay as they are.
icekeys_status ik_clip_draw_for(struct ik_clip *clip, int width, int height,
                                struct ik_error *error);

// Back to the first frame. Only if the input is seekable.
icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error);

// True if the next frame would have to wait for the writer of a pipe.
bool ik_clip_would_block(struct ik_clip *clip);

#endif

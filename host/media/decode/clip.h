// A picture or video file, or a stream of frames, decoded one frame at a time.
#ifndef IK_MEDIA_DECODE_CLIP_H
#define IK_MEDIA_DECODE_CLIP_H

#include "media/decode/decoder.h"
#include "media/decode/feed.h"
#include "media/decode/worker.h"

struct ik_clip {
    struct ik_picture picture; // The current frame. It remains valid after the clip has ended.

    // For an input that may stall, or NULL. Such a clip has no picture until ik_clip_next() returns
    // one, and uses nothing of `decoder` but the input's name.
    struct ik_feed *feed;
    struct ik_decoder decoder;
    // Once it is started, the worker decodes the next picture while the current one is drawn.
    struct ik_worker worker;
    uint64_t late_us; // For the worker.
};

// Opens a clip and decodes its first frame, so that a file that is not a picture fails here. The
// exceptions get a feed: a live input, and a pipe with IK_UNTIL_CANCELLED.
icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, struct ik_reading reading,
                            struct ik_error *error);
// Opens a URL with a feed. See ik_feed_from_url() for the arguments.
icekeys_status ik_clip_open_url(struct ik_clip **clip, const char *url, struct ik_reading reading,
                                icekeys_live live, int passes, struct ik_error *error);
void ik_clip_close(struct ik_clip *clip);

static inline const char *ik_clip_name(const struct ik_clip *clip)
{
    return clip->decoder.input.name;
}

// Returns 1 for a new frame, 0 at the end or on a signal, or a negative icekeys_status. If the clip
// is behind its time by `late_us`, the decoder may leave frames out.
int ik_clip_next(struct ik_clip *clip, uint64_t late_us, struct ik_error *error);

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

// True if the next frame would have to wait for the writer of a pipe, or for the network.
bool ik_clip_would_block(struct ik_clip *clip);

#endif

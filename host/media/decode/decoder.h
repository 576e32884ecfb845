// Decodes an input frame by frame, on the calling thread, with the source that suits its content.
#ifndef IK_MEDIA_DECODE_DECODER_H
#define IK_MEDIA_DECODE_DECODER_H

#include "media/decode/source.h"

// Starts zeroed. The owner opens and closes `input`, and allocates and frees the picture's frame.
struct ik_decoder {
    struct ik_input input;
    const struct ik_source *source;
    void *state; // The source's own state. It is NULL before the first frame.

    struct ik_picture picture;
    int outcome; // 1 if `picture` is new, 0 at the end or on a signal, or an error.
    struct ik_error failure;
};

// Decodes the next frame, and sets `outcome`. `late_us` is how far the clip is behind its time.
void ik_decoder_next(struct ik_decoder *decoder, uint64_t late_us);
// Frees the source. The next frame is then a first one, from wherever the input stands.
void ik_decoder_stop(struct ik_decoder *decoder);

static inline void ik_swap_pictures(struct ik_picture *one, struct ik_picture *other)
{
    const struct ik_picture kept = *one;
    *one = *other;
    *other = kept;
}

#endif

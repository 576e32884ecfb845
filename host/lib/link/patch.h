// Only the bytes of a picture that have changed, with three levels of masks that say which.
#ifndef IK_LINK_PATCH_H
#define IK_LINK_PATCH_H

#include "generated/protocol.h"
#include "lib/link/encoder.h"

struct ik_patch {
    uint8_t changed[IK_PICTURE_BYTES / 8]; // A bit for each byte.
    unsigned bytes;                        // That have changed.
    unsigned size;                         // In the stream. 0 if nothing has changed.
};

void ik_patch_compare(struct ik_patch *patch, const uint8_t *before, const uint8_t *after,
                      unsigned length);
// Changes a key's back buffer from `before` to `after`.
void ik_encode_patch(struct ik_encoder *encoder, unsigned key, const struct ik_patch *patch,
                     const uint8_t *after, unsigned length);

#endif

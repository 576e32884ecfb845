// A patch carries only the bytes of a picture that have changed. Three levels of bit masks select
// them: the quarters of the picture, the chunks of eight bytes in a quarter, and the bytes in a
// chunk.
#ifndef IK_LINK_PATCH_H
#define IK_LINK_PATCH_H

#include "generated/protocol.h"
#include "lib/link/encoder.h"

struct ik_patch {
    uint8_t changed[IK_PICTURE_BYTES / 8]; // A bit for each byte.
    unsigned bytes;                        // How many bytes have changed.
    unsigned size;                         // Bytes in the stream, or 0 if nothing has changed.
};

void ik_patch_compare(struct ik_patch *patch, const uint8_t *before, const uint8_t *after,
                      unsigned length);
// Adds a patch from ik_patch_compare() to the stream. It turns the key's back buffer into `after`.
void ik_encode_patch(struct ik_encoder *encoder, unsigned key, const struct ik_patch *patch,
                     const uint8_t *after, unsigned length);

#endif

// Chooses the cheapest way to bring each key's back buffer up to date: sending all its bytes,
// sharing them with a duplicate, or patching it. Before a patch, the board may copy the key's front
// buffer to its back buffer.
#ifndef IK_PORT_UPLOAD_H
#define IK_PORT_UPLOAD_H

#include "lib/link/encoder.h"
#include "lib/port/shadow.h"

// The board clocks that one byte takes to cross the link, or to be written, copied or patched.
struct ik_upload_costs {
    unsigned link_byte, written_byte, copied_byte;
    unsigned patched_byte; // 0 if the board does not support patches.
};

// The costs for bytes that are not pictures, and so cannot be patched.
#define IK_COSTS_WITHOUT_PATCHES ((struct ik_upload_costs){1, 1, 1, 0})

// The most bytes that ik_upload() can put in the stream.
size_t ik_upload_size(const struct ik_shadow *shadow);

// Brings the back buffers up to date. A swap must follow.
void ik_upload(struct ik_shadow *shadow, struct ik_encoder *encoder, struct ik_upload_costs costs);

#endif

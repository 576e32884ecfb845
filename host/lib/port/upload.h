// Chooses for each key the cheapest way from what the board has to what it should have: whole
// bytes, a twin's, or a patch on its back buffer, perhaps after a copy of its front buffer.
#ifndef IK_PORT_UPLOAD_H
#define IK_PORT_UPLOAD_H

#include "lib/link/encoder.h"
#include "lib/port/shadow.h"

// What the board's ways cost, in its clocks.
struct ik_upload_costs {
    unsigned link_byte, written_byte, copied_byte;
    unsigned patched_byte; // 0 if it takes no patches.
};

// For bytes that are not pictures.
#define IK_COSTS_WITHOUT_PATCHES ((struct ik_upload_costs){1, 1, 1, 0})

// The most that ik_upload() can put in the stream.
size_t ik_upload_size(const struct ik_shadow *shadow);

// Makes the back buffers ready. A swap must follow.
void ik_upload(struct ik_shadow *shadow, struct ik_encoder *encoder, struct ik_upload_costs costs);

#endif

// The same bytes of every key's buffer on a port, such as the pictures: what the board
// has, what it should have, and the commands that take it from one to the other.
#ifndef IK_PORT_SHADOW_H
#define IK_PORT_SHADOW_H

#include "lib/link/encoder.h"

enum { IK_MAX_ROWS = 16 };

struct ik_shadow {
    unsigned address, length;
    unsigned lanes, rows;
    uint8_t *bytes; // For each key, what it will have after the next commit.

    // For each row, a bit for each lane.
    uint16_t known[IK_MAX_ROWS];   // `bytes` is valid. A key that another program drew is not.
    uint16_t changed[IK_MAX_ROWS]; // `bytes` has yet to be sent.
    uint16_t stale[IK_MAX_ROWS];   // The back buffer differs from the front.
};

// Knows nothing of the board at first. False if memory ran out.
bool ik_shadow_init(struct ik_shadow *shadow, unsigned address, unsigned length, unsigned lanes,
                    unsigned rows);
void ik_shadow_release(struct ik_shadow *shadow);

// For a board that has lost its buffers: all that is known is sent again.
void ik_shadow_resend(struct ik_shadow *shadow);

// False if the key has those bytes already.
bool ik_shadow_stage(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes);
// What the key will have after the next commit, or NULL if that is not known.
const uint8_t *ik_shadow_bytes(const struct ik_shadow *shadow, unsigned key);
// Takes note of what the board says that a key has, unless newer bytes are known.
void ik_shadow_learn(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes);
bool ik_shadow_is_changed(const struct ik_shadow *shadow, unsigned key);

// The most that ik_shadow_encode() can put in the stream.
size_t ik_shadow_encoded_size(const struct ik_shadow *shadow);

// Makes the back buffers ready. A swap must follow.
void ik_shadow_encode(struct ik_shadow *shadow, struct ik_encoder *encoder);

#endif

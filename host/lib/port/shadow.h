// The same bytes of every key's buffer on a port, such as the pictures: what the board
// has, what it should have, and the commands that take it from one to the other.
#ifndef IK_PLANE_H
#define IK_PLANE_H

#include "encoder.h"

enum { IK_MAX_ROWS = 16 };

struct ik_plane {
    unsigned address, length;
    unsigned lanes, rows;
    uint8_t *bytes; // For each key, what it will have after the next commit.

    // For each row, a bit for each lane.
    uint16_t known[IK_MAX_ROWS];   // `bytes` is valid. A key that another program drew is not.
    uint16_t changed[IK_MAX_ROWS]; // `bytes` has yet to be sent.
    uint16_t stale[IK_MAX_ROWS];   // The back buffer differs from the front.
};

// Knows nothing of the board at first. False if memory ran out.
bool ik_plane_init(struct ik_plane *plane, unsigned address, unsigned length, unsigned lanes,
                   unsigned rows);
void ik_plane_release(struct ik_plane *plane);

// For a board that has lost its buffers: all that is known is sent again.
void ik_plane_resend(struct ik_plane *plane);

// False if the key has those bytes already.
bool ik_plane_stage(struct ik_plane *plane, unsigned key, const uint8_t *bytes);
// What the key will have after the next commit, or NULL if that is not known.
const uint8_t *ik_plane_bytes(const struct ik_plane *plane, unsigned key);
// Takes note of what the board says that a key has, unless newer bytes are known.
void ik_plane_learn(struct ik_plane *plane, unsigned key, const uint8_t *bytes);
bool ik_plane_is_changed(const struct ik_plane *plane, unsigned key);

// The most that ik_plane_encode() can put in the stream.
size_t ik_plane_encoded_size(const struct ik_plane *plane);

// Makes the back buffers ready. A swap must follow.
void ik_plane_encode(struct ik_plane *plane, struct ik_encoder *encoder);

#endif

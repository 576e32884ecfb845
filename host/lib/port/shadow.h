// A shadow is the host's copy of one range of bytes, such as the picture, in the buffers of every
// key of a port. It holds what the board has, and what the board should have.
#ifndef IK_PORT_SHADOW_H
#define IK_PORT_SHADOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { IK_MAX_ROWS = 16 };

struct ik_shadow {
    unsigned address, length; // The range within each key's buffer.
    unsigned data_lines, rows;
    uint8_t *bytes;        // For each key, what it will have after the next commit.
    uint8_t *front, *back; // What the board has, to make patches from. NULL except for pictures.

    // Sets of keys: a word for each memory row, with a bit for each data line.
    uint16_t known[IK_MAX_ROWS]; // `bytes` is valid. It is not for a key that another program drew.
    uint16_t changed[IK_MAX_ROWS]; // `bytes` has yet to be sent.
    uint16_t stale[IK_MAX_ROWS];   // The back buffer differs from the front.
    uint16_t front_known[IK_MAX_ROWS], back_known[IK_MAX_ROWS]; // `front` and `back` are valid.
};

// These two test and add a key in one of those sets.
static inline bool ik_keys_have(const struct ik_shadow *shadow, const uint16_t *set, unsigned key)
{
    return set[key / shadow->data_lines] >> (key % shadow->data_lines) & 1;
}

static inline void ik_keys_add(const struct ik_shadow *shadow, uint16_t *set, unsigned key)
{
    set[key / shadow->data_lines] |= (uint16_t)(1U << (key % shadow->data_lines));
}

static inline uint8_t *ik_shadow_staged(const struct ik_shadow *shadow, unsigned key)
{
    return shadow->bytes + (size_t)key * shadow->length;
}

// A new shadow knows nothing of what the board holds. Returns false if memory ran out.
bool ik_shadow_init(struct ik_shadow *shadow, unsigned address, unsigned length,
                    unsigned data_lines, unsigned rows);
void ik_shadow_release(struct ik_shadow *shadow);

// Marks all known bytes for upload, for a board that has lost its buffers.
void ik_shadow_resend(struct ik_shadow *shadow);

// Stages bytes for a key. Returns false if it has those bytes already.
bool ik_shadow_stage(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes);
// What the key will have after the next commit, or NULL if that is not known.
const uint8_t *ik_shadow_bytes(const struct ik_shadow *shadow, unsigned key);
// Stores bytes that were read back from the board, unless newer ones are known.
void ik_shadow_learn(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes);
bool ik_shadow_is_changed(const struct ik_shadow *shadow, unsigned key);

// Records that the back buffers have been uploaded, and will be swapped with the front buffers.
void ik_shadow_swap(struct ik_shadow *shadow);

#endif

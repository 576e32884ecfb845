// The same bytes of every key's buffer on a port, such as the pictures: what the board
// has, and what it should have.
#ifndef IK_PORT_SHADOW_H
#define IK_PORT_SHADOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { IK_MAX_ROWS = 16 };

struct ik_shadow {
    unsigned address, length;
    unsigned data_lines, rows;
    uint8_t *bytes;        // For each key, what it will have after the next commit.
    uint8_t *front, *back; // What the board has, for patches. Only pictures have these.

    // For each row, a bit for each lane.
    uint16_t known[IK_MAX_ROWS];   // `bytes` is valid. A key that another program drew is not.
    uint16_t changed[IK_MAX_ROWS]; // `bytes` has yet to be sent.
    uint16_t stale[IK_MAX_ROWS];   // The back buffer differs from the front.
    uint16_t front_known[IK_MAX_ROWS], back_known[IK_MAX_ROWS];
};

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

// Knows nothing of the board at first. False if memory ran out.
bool ik_shadow_init(struct ik_shadow *shadow, unsigned address, unsigned length,
                    unsigned data_lines, unsigned rows);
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

// Takes note that the back buffers have been made ready, and will be swapped.
void ik_shadow_swap(struct ik_shadow *shadow);

#endif

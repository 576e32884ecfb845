// One key's pixels in the form from which every family's bytes are quick to make.
#ifndef IK_FAMILY_KEY_BITMAP_H
#define IK_FAMILY_KEY_BITMAP_H

#include "base/rectangle.h"
#include "icekeys.h"

// The leftmost pixel of a row is its top bit. Bits beyond the key's edges are zero.
struct ik_key_bitmap {
    uint64_t rows[ICEKEYS_MAX_KEY_HEIGHT];
};

// Cuts an area out of a picture as icekeys_set_picture() takes it, and reads no byte outside it.
void ik_key_bitmap_cut(struct ik_key_bitmap *bitmap, const uint8_t *bits, size_t stride,
                       const struct ik_rectangle *area);

// The same for a key that is mounted turned clockwise by `rotation` degrees.
void ik_key_bitmap_cut_turned(struct ik_key_bitmap *bitmap, const uint8_t *bits, size_t stride,
                              const struct ik_rectangle *area, unsigned rotation);

// Where an area of what the operator sees, which is `width` by `height`, lies on such a key.
struct ik_rectangle ik_turn_back(struct ik_rectangle area, unsigned width, unsigned height,
                                 unsigned rotation);

// Moves the pixels right and down.
void ik_key_bitmap_move(struct ik_key_bitmap *bitmap, unsigned x, unsigned y);

// Four bytes for each column, from x = 63 to 0. A column's lowest bit is `first_row`, which
// is even, and its highest is the row above that.
void ik_key_bitmap_columns(const struct ik_key_bitmap *bitmap, unsigned first_row,
                           uint8_t columns[4 * ICEKEYS_MAX_KEY_WIDTH]);

#endif

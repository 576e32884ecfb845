// One key's pixels, as a word for each row. Every family packs its bytes from this form.
#ifndef IK_FAMILY_KEY_BITMAP_H
#define IK_FAMILY_KEY_BITMAP_H

#include "base/rectangle.h"
#include "icekeys.h"

// The leftmost pixel of a row is its top bit. Bits beyond the key's edges are zero.
struct ik_key_bitmap {
    uint64_t rows[ICEKEYS_MAX_KEY_HEIGHT];
};

// Cuts an area out of a picture in the format of icekeys_set_picture(). Reads no byte outside the
// area.
void ik_key_bitmap_cut(struct ik_key_bitmap *bitmap, const uint8_t *bits, size_t stride,
                       const struct ik_rectangle *area);

// The same for a key that is mounted turned clockwise by `rotation` degrees.
void ik_key_bitmap_cut_turned(struct ik_key_bitmap *bitmap, const uint8_t *bits, size_t stride,
                              const struct ik_rectangle *area, unsigned rotation);

// Maps an area from the operator's view of such a key, which is `width` by `height`, to the key's
// own coordinates.
struct ik_rectangle ik_turn_back(struct ik_rectangle area, unsigned width, unsigned height,
                                 unsigned rotation);

// Moves the pixels right and down.
void ik_key_bitmap_move(struct ik_key_bitmap *bitmap, unsigned x, unsigned y);

// Transposes the bitmap into four bytes for each column, from x = 63 down to 0. A column's lowest
// bit is `first_row`, which must be even. The rows wrap around, so its highest bit is the row above
// that.
void ik_key_bitmap_columns(const struct ik_key_bitmap *bitmap, unsigned first_row,
                           uint8_t columns[4 * ICEKEYS_MAX_KEY_WIDTH]);

#endif

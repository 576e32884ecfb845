#include "tile.h"

#include <endian.h>
#include <string.h>

static uint64_t load_row(const uint8_t *bytes, unsigned skip, unsigned width)
{
    unsigned count = (skip + width + 7) / 8;
    uint64_t row = 0;
    if (count >= 8) {
        memcpy(&row, bytes, 8);
        row = be64toh(row) << skip;
        if (count > 8)
            row |= (uint64_t)bytes[8] >> (8 - skip);
    } else {
        for (unsigned i = 0; i < count; i++)
            row |= (uint64_t)bytes[i] << (56 - 8 * i);
        row <<= skip;
    }
    return row & UINT64_MAX << (64 - width);
}

void ik_tile_cut(struct ik_tile *tile, const uint8_t *bits, size_t stride,
                 const struct ik_rectangle *area)
{
    const uint8_t *corner = bits + area->y * stride + area->x / 8;
    for (unsigned y = 0; y < area->height; y++)
        tile->rows[y] = load_row(corner + y * stride, area->x % 8, area->width);
    for (unsigned y = area->height; y < ICEKEYS_MAX_KEY_HEIGHT; y++)
        tile->rows[y] = 0;
}

void ik_tile_move(struct ik_tile *tile, unsigned x, unsigned y)
{
    for (unsigned row = ICEKEYS_MAX_KEY_HEIGHT; row-- > 0;)
        tile->rows[row] = row >= y ? tile->rows[row - y] >> x : 0;
}

// Exchanges the off-diagonal quarters of each square with a side of 2 * `side` bits.
static inline void exchange(uint64_t *rows, unsigned side, uint64_t mask)
{
    for (unsigned block = 0; block < 32; block += 2 * side) {
        for (unsigned y = block; y < block + side; y++) {
            uint64_t difference = (rows[y] >> side ^ rows[y + side]) & mask;
            rows[y + side] ^= difference;
            rows[y] ^= difference << side;
        }
    }
}

// Transposes the left and the right 32 x 32 square at once.
void ik_tile_columns(const struct ik_tile *tile, uint32_t columns[ICEKEYS_MAX_KEY_WIDTH])
{
    struct ik_tile turned = *tile;
    exchange(turned.rows, 16, 0x0000FFFF0000FFFFU);
    exchange(turned.rows, 8, 0x00FF00FF00FF00FFU);
    exchange(turned.rows, 4, 0x0F0F0F0F0F0F0F0FU);
    exchange(turned.rows, 2, 0x3333333333333333U);
    exchange(turned.rows, 1, 0x5555555555555555U);
    for (unsigned n = 0; n < 32; n++) {
        columns[n] = (uint32_t)turned.rows[n];
        columns[n + 32] = (uint32_t)(turned.rows[n] >> 32);
    }
}

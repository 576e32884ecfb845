#include "lib/family/key_bitmap.h"

#include <endian.h>
#include <string.h>

static inline uint64_t load_row(const uint8_t *bytes, unsigned skip, unsigned width)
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
    return width < 64 ? row & ~(UINT64_MAX >> width) : row;
}

void ik_key_bitmap_cut(struct ik_key_bitmap *bitmap, const uint8_t *bits, size_t stride,
                       const struct ik_rectangle *area)
{
    const uint8_t *corner = bits + area->y * stride + area->x / 8;
    if (area->width == 64 && area->x % 8 == 0) {
#pragma GCC unroll 8
        for (unsigned y = 0; y < area->height; y++)
            bitmap->rows[y] = load_row(corner + y * stride, 0, 64);
    } else {
        for (unsigned y = 0; y < area->height; y++)
            bitmap->rows[y] = load_row(corner + y * stride, area->x % 8, area->width);
    }
    for (unsigned y = area->height; y < ICEKEYS_MAX_KEY_HEIGHT; y++)
        bitmap->rows[y] = 0;
}

struct ik_rectangle ik_turn_back(struct ik_rectangle area, unsigned width, unsigned height,
                                 unsigned rotation)
{
    unsigned from_right = width - area.x - area.width, from_bottom = height - area.y - area.height;
    switch (rotation) {
    case 90:
        return (struct ik_rectangle){area.y, from_right, area.height, area.width};
    case 180:
        return (struct ik_rectangle){from_right, from_bottom, area.width, area.height};
    case 270:
        return (struct ik_rectangle){from_bottom, area.x, area.height, area.width};
    default:
        return area;
    }
}

void ik_key_bitmap_cut_turned(struct ik_key_bitmap *bitmap, const uint8_t *bits, size_t stride,
                              const struct ik_rectangle *area, unsigned rotation)
{
    if (rotation == 0) {
        ik_key_bitmap_cut(bitmap, bits, stride, area);
        return;
    }
    memset(bitmap, 0, sizeof *bitmap);
    for (unsigned y = 0; y < area->height; y++) {
        uint64_t row =
            load_row(bits + (area->y + y) * stride + area->x / 8, area->x % 8, area->width);
        for (unsigned x = 0; x < area->width; x++) {
            struct ik_rectangle pixel = ik_turn_back((struct ik_rectangle){x, y, 1, 1}, area->width,
                                                     area->height, rotation);
            bitmap->rows[pixel.y] |= (row >> (63 - x) & 1) << (63 - pixel.x);
        }
    }
}

void ik_key_bitmap_move(struct ik_key_bitmap *bitmap, unsigned x, unsigned y)
{
    for (unsigned row = ICEKEYS_MAX_KEY_HEIGHT; row-- > 0;)
        bitmap->rows[row] = row >= y ? bitmap->rows[row - y] >> x : 0;
}

// The compiler turns operations on this type into SSE2 or NEON, or plain code where there is
// neither.
typedef uint64_t two_rows __attribute__((vector_size(16)));

// Exchanges the off-diagonal quarters of a square with a side of 2 * `side` bits.
static inline void exchange(two_rows *upper, two_rows *lower, unsigned side, uint64_t mask)
{
    two_rows difference = (*upper >> side ^ *lower) & mask;
    *lower ^= difference;
    *upper ^= difference << side;
}

static inline void exchange_all(two_rows pairs[16], unsigned side, uint64_t mask)
{
#pragma GCC unroll 16
    for (unsigned pair = 0; pair < 16; pair++)
        if (!(pair & side / 2))
            exchange(&pairs[pair], &pairs[pair + side / 2], side, mask);
}

// Transposes the left and the right 32 x 32 square at once.
void ik_key_bitmap_columns(const struct ik_key_bitmap *bitmap, unsigned first_row,
                           uint8_t columns[4 * ICEKEYS_MAX_KEY_WIDTH])
{
    two_rows pairs[16];
#pragma GCC unroll 16
    for (unsigned pair = 0; pair < 16; pair++)
        memcpy(&pairs[pair], &bitmap->rows[(first_row + 2 * pair) % 32], sizeof pairs[0]);
    exchange_all(pairs, 16, 0x0000FFFF0000FFFFU);
    exchange_all(pairs, 8, 0x00FF00FF00FF00FFU);
    exchange_all(pairs, 4, 0x0F0F0F0F0F0F0F0FU);
    exchange_all(pairs, 2, 0x3333333333333333U);

#pragma GCC unroll 8
    for (size_t pair = 0; pair < 16; pair += 2) {
        two_rows even = {pairs[pair][0], pairs[pair + 1][0]};
        two_rows odd = {pairs[pair][1], pairs[pair + 1][1]};
        exchange(&even, &odd, 1, 0x5555555555555555U);
        // One more exchange separates the left square from the right.
        exchange(&even, &odd, 32, 0x00000000FFFFFFFFU);
        even = (two_rows){htole64(even[0]), htole64(even[1])};
        odd = (two_rows){htole64(odd[0]), htole64(odd[1])};
        memcpy(columns + 8 * pair, &even, sizeof even);
        memcpy(columns + 8 * pair + 128, &odd, sizeof odd);
    }
}

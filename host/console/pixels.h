// An RGB picture in memory, or a rectangle within one. The struct does not own the pixels.
#ifndef IK_CONSOLE_PIXELS_H
#define IK_CONSOLE_PIXELS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

struct pixels {
    uint8_t *rgb;
    int width, height;
    size_t stride;
};

static inline uint8_t *pixel_at(const struct pixels *pixels, int x, int y)
{
    return pixels->rgb + (size_t)y * pixels->stride + 3 * (size_t)x;
}

// Counts the pixels in reading order.
static inline uint8_t *nth_pixel(const struct pixels *pixels, int n)
{
    return pixel_at(pixels, n % pixels->width, n / pixels->width);
}

static inline int distance_of(const uint8_t one[3], const uint8_t other[3])
{
    return abs(one[0] - other[0]) + abs(one[1] - other[1]) + abs(one[2] - other[2]);
}

static inline bool are_alike(const uint8_t one[3], const uint8_t other[3])
{
    return distance_of(one, other) < 16;
}

static inline struct pixels pixels_part(const struct pixels *whole, int x, int y, int width,
                                        int height)
{
    return (struct pixels){pixel_at(whole, x, y), width, height, whole->stride};
}

#endif

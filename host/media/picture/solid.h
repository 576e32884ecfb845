// Decides which pixels belong to a shape that has been scaled.
#ifndef IK_MEDIA_PICTURE_SOLID_H
#define IK_MEDIA_PICTURE_SOLID_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How much of each pixel the shape covers, up to 255.
struct ik_coverage {
    const uint8_t *pixels;
    ptrdiff_t stride;
    int width, height;
};

// True if the shape covers at least half of the pixel, or if a thinner line of the shape runs
// through it. False if a thin slit in the shape runs through it. This keeps both hairlines and
// slits visible.
bool ik_is_solid(const struct ik_coverage *coverage, int x, int y);

#endif

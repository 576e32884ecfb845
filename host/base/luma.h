// The perceived brightness of an RGB colour, with the weights of BT.601.
#ifndef IK_BASE_LUMA_H
#define IK_BASE_LUMA_H

#include <stdint.h>

static inline uint8_t ik_luma(const uint8_t rgb[3])
{
    return (uint8_t)((77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2] + 128) >> 8);
}

#endif

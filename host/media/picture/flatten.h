// Turns a decoded frame of any format into 8-bit grey, and colour, on a background.
// swscale would ignore alpha, and its ways from RGB and from 16 bits are not exact, so a
// picture would differ from its plain twin.
#ifndef IK_MEDIA_PICTURE_FLATTEN_H
#define IK_MEDIA_PICTURE_FLATTEN_H

#include <libavutil/frame.h>
#include <stdbool.h>

// True for the formats that can go to swscale as they are.
bool ik_is_flat(enum AVPixelFormat format);

// `grey` is GRAY8 and `color` RGB24, both of the frame's size; `color` may be NULL.
// False if memory ran out.
bool ik_flatten(const AVFrame *frame, const uint8_t background[3], AVFrame *grey, AVFrame *color);

static inline uint8_t ik_luma(const uint8_t rgb[3])
{
    return (uint8_t)((77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2] + 128) >> 8);
}

#endif

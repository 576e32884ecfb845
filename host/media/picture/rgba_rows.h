// Reads a decoded frame as 8-bit red, green, blue and alpha, a row at a time. swscale's conversions
// from RGB and from 16 bits are not exact, so with it the same picture would come out differently
// in different formats.
#ifndef IK_MEDIA_PICTURE_RGBA_ROWS_H
#define IK_MEDIA_PICTURE_RGBA_ROWS_H

#include "base/luma.h"

#include <libavutil/frame.h>
#include <stdbool.h>

enum { IK_ALPHA = 3 };

struct ik_rgba_rows {
    const AVFrame *frame;
    // If not NULL, the rows are composited over this colour, and so are opaque.
    const uint8_t *background;
    uint16_t *values;
    uint8_t (*pixels)[4];
};

// Returns false for the formats that must be converted first: floating point, Bayer, one bit a
// pixel, and YUV with alpha.
bool ik_rgba_rows_suit(enum AVPixelFormat format);

// False if memory ran out. Release the rows even then.
bool ik_rgba_rows_init(struct ik_rgba_rows *rows, const AVFrame *frame, const uint8_t *background);
void ik_rgba_rows_release(struct ik_rgba_rows *rows);
// Fills `pixels`.
void ik_rgba_rows_read(const struct ik_rgba_rows *rows, int y);

// True for three components that are not RGB.
bool ik_is_yuv(enum AVPixelFormat format);

#endif

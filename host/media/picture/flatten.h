// Composites a decoded frame over a background, into 8-bit grey and optionally RGB. swscale cannot
// do this, because it ignores alpha.
#ifndef IK_MEDIA_PICTURE_FLATTEN_H
#define IK_MEDIA_PICTURE_FLATTEN_H

#include "media/picture/rgba_rows.h"

// True for the formats that can go to swscale as they are.
static inline bool ik_needs_no_flattening(enum AVPixelFormat format)
{
    return format == AV_PIX_FMT_GRAY8 || ik_is_yuv(format);
}

// `grey` is GRAY8 and `color` RGB24, both of the frame's size; `color` may be NULL.
// False if memory ran out.
bool ik_flatten(const AVFrame *frame, const uint8_t background[3], AVFrame *grey, AVFrame *color);

#endif

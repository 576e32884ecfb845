// Turns a canvas's grey into its bits. Black and white stay as they are under every method.
#ifndef IK_MEDIA_PICTURE_DITHER_H
#define IK_MEDIA_PICTURE_DITHER_H

#include "icekeys_media.h"
#include "media/picture/canvas.h"

// Neither method makes still parts of a clip shimmer. Ordered dither is stable by nature. In
// diffusion, a pixel keeps its bit if its grey has hardly changed since the last frame.
void ik_dither(struct ik_canvas *canvas, icekeys_dither method);

// In ordered dither, a pixel is dark if its grey is at most this value.
uint8_t ik_ordered_threshold(int x, int y);

// The portable version of the inner loop; ik_dither() uses a faster one on x86. `count` is a
// multiple of 64, and the eight thresholds repeat along the row.
void ik_threshold_row_portable(const uint8_t *grey, const uint8_t thresholds[8], size_t count,
                               uint8_t *bits);

#endif

// Turns a canvas's grey into its bits. Black and white stay as they are under every method.
#ifndef IK_MEDIA_PICTURE_DITHER_H
#define IK_MEDIA_PICTURE_DITHER_H

#include "icekeys_media.h"
#include "media/picture/canvas.h"

// Ordered dither cannot shimmer. Diffusion does not either, because a pixel whose grey has
// hardly changed since the canvas was last dithered keeps its bit.
void ik_dither(struct ik_canvas *canvas, icekeys_dither method);

// In ordered dither, a pixel is dark if it is at most this.
uint8_t ik_ordered_threshold(int x, int y);

// The inner loop on any processor; ik_dither() has a quicker one for x86.
// `count` is a multiple of 64, and the eight thresholds repeat along the row.
void ik_threshold_row_portable(const uint8_t *grey, const uint8_t thresholds[8], size_t count,
                               uint8_t *bits);

#endif

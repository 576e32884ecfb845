// Turns a canvas's grey into its bits. Black and white stay as they are under every method.
#ifndef IK_DITHER_H
#define IK_DITHER_H

#include "canvas.h"

enum ik_dither {
    IK_DITHER_NONE,
    IK_DITHER_ORDERED,   // Each pixel depends on itself alone, so motion does not shimmer.
    IK_DITHER_DIFFUSION, // Finer, for still pictures.
};

void ik_dither(struct ik_canvas *canvas, enum ik_dither method);

// In ordered dither, a pixel is dark if it is at most this.
uint8_t ik_ordered_threshold(int x, int y);

// The inner loop on any processor; ik_dither() has a quicker one for x86.
// `count` is a multiple of 64, and the eight thresholds repeat along the row.
void ik_threshold_row_portable(const uint8_t *grey, const uint8_t thresholds[8], size_t count,
                               uint8_t *bits);

#endif

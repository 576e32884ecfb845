// Reads a frame's components a row at a time, and shrinks them by averaging. Unlike the resampler,
// it keeps more than 8 bits. HDR needs them, because it spends only half of its codes on the range
// from black to white.
#ifndef IK_MEDIA_PICTURE_SIGNAL_ROWS_H
#define IK_MEDIA_PICTURE_SIGNAL_ROWS_H

#include "media/picture/vectors.h"

#include <libavutil/frame.h>
#include <stdbool.h>

struct ik_signal_row {
    // Brightness and alpha run from 0 to 1, and colour differences from -0.5 to 0.5, whatever the
    // frame's depth and range. The last vector is padded.
    ik_floats *values;
    struct ik_signal_spans *spans; // For each value, the frame's columns that it averages.
    float zero; // It is subtracted from each value, to make black or no colour 0.
};

struct ik_signal_rows {
    const AVFrame *frame;
    int width, height;
    // These are Y, U, V and alpha, or R, G, B and alpha. One that the frame lacks is not read.
    struct ik_signal_row components[4];
    uint16_t *unpacked;
    uint32_t *sums;
};

// Returns false for the formats whose components are not plain integers of 8 to 16 bits.
bool ik_signal_rows_suit(enum AVPixelFormat format);

// The size must not exceed the frame's. Returns false if memory ran out. Release the rows even
// then.
bool ik_signal_rows_init(struct ik_signal_rows *rows, const AVFrame *frame, int width, int height);
void ik_signal_rows_release(struct ik_signal_rows *rows);
// Fills each component's `values` with row `y` of the shrunken picture.
void ik_signal_rows_read(const struct ik_signal_rows *rows, int y);

#endif

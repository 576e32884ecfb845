// A grey picture of the size of a key or panel, and its dithered bits.
#ifndef IK_MEDIA_PICTURE_CANVAS_H
#define IK_MEDIA_PICTURE_CANVAS_H

#include "base/error.h"

enum { IK_SCRATCH_ROWS = 8 };

struct ik_canvas {
    int width, height;
    double pixel_shape; // A pixel's height over its width, on the glass.
    uint8_t *grey;      // 0 is dark. Rows are padded to a multiple of 64 pixels.
    size_t grey_stride;
    uint8_t *bits; // As icekeys_set_picture() takes them.
    size_t bits_stride;
    void *scratch; // For error diffusion: IK_SCRATCH_ROWS, each 64 bytes longer than one of grey.
    uint8_t *settled; // The grey for which each bit was last diffused, if `has_settled`.
    bool has_settled;
};

// Its pixels are square at first. Release the canvas even on failure.
icekeys_status ik_canvas_init(struct ik_canvas *canvas, int width, int height,
                              struct ik_error *error);
void ik_canvas_release(struct ik_canvas *canvas);
void ik_canvas_fill(const struct ik_canvas *canvas, uint8_t grey);
void ik_canvas_invert(const struct ik_canvas *canvas);
// Makes all black that is darker than `level`, and the rest white.
void ik_canvas_cut(const struct ik_canvas *canvas, uint8_t level);
// True if its greys are all the same, or its bits.
bool ik_canvas_is_plain(const struct ik_canvas *canvas);
bool ik_canvas_is_blank(const struct ik_canvas *canvas);

static inline uint8_t *ik_canvas_row(const struct ik_canvas *canvas, int y)
{
    return canvas->grey + (size_t)y * canvas->grey_stride;
}

// Some of its rows of grey, to draw on as on a canvas of their own.
static inline struct ik_canvas ik_canvas_band(const struct ik_canvas *canvas, int top, int height)
{
    return (struct ik_canvas){canvas->width, height, canvas->pixel_shape,
                              ik_canvas_row(canvas, top), .grey_stride = canvas->grey_stride};
}

#endif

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
    // The grey that each pixel had when its bit was last chosen by diffusion. It is valid if
    // `has_settled` is set.
    uint8_t *settled;
    bool has_settled;
};

// `pixel_shape` starts as 1. Release the canvas even on failure.
icekeys_status ik_canvas_init(struct ik_canvas *canvas, int width, int height,
                              struct ik_error *error);
void ik_canvas_release(struct ik_canvas *canvas);
size_t ik_canvas_held_bytes(const struct ik_canvas *canvas);
void ik_canvas_fill(const struct ik_canvas *canvas, uint8_t grey);
void ik_canvas_invert(const struct ik_canvas *canvas);
// Makes every pixel that is darker than `level` black, and the rest white.
void ik_canvas_cut(const struct ik_canvas *canvas, uint8_t level);
// A canvas is plain if all its greys are equal, and blank if all its bits are.
bool ik_canvas_is_plain(const struct ik_canvas *canvas);
bool ik_canvas_is_blank(const struct ik_canvas *canvas);

static inline uint8_t *ik_canvas_row(const struct ik_canvas *canvas, int y)
{
    return canvas->grey + (size_t)y * canvas->grey_stride;
}

// Returns a view of some rows of grey, which can be drawn on like a separate canvas.
static inline struct ik_canvas ik_canvas_band(const struct ik_canvas *canvas, int top, int height)
{
    return (struct ik_canvas){canvas->width, height, canvas->pixel_shape,
                              ik_canvas_row(canvas, top), .grey_stride = canvas->grey_stride};
}

#endif

#include "media/picture/canvas.h"

#include "base/util.h"
#include "media/picture/vectors.h"

#include <stdlib.h>
#include <string.h>

icekeys_status ik_canvas_init(struct ik_canvas *canvas, int width, int height,
                              struct ik_error *error)
{
    size_t stride = IK_DIVIDE_UP((size_t)width, 64) * 64;
    *canvas = (struct ik_canvas){
        .width = width,
        .height = height,
        .pixel_shape = 1,
        .grey = aligned_alloc(64, stride * (size_t)height),
        .grey_stride = stride,
        .bits = calloc((size_t)height, stride / 8),
        .bits_stride = stride / 8,
        .settled = calloc((size_t)height, stride),
        .scratch = calloc(IK_SCRATCH_ROWS, stride + 64),
    };
    if (!canvas->grey || !canvas->bits || !canvas->scratch || !canvas->settled)
        return ik_fail_memory(error);
    ik_canvas_fill(canvas, UINT8_MAX);
    return ICEKEYS_OK;
}

void ik_canvas_release(struct ik_canvas *canvas)
{
    free(canvas->grey);
    free(canvas->bits);
    free(canvas->scratch);
    free(canvas->settled);
    *canvas = (struct ik_canvas){0};
}

size_t ik_canvas_held_bytes(const struct ik_canvas *canvas)
{
    return (2 * canvas->grey_stride + canvas->bits_stride) * (size_t)canvas->height +
           IK_SCRATCH_ROWS * canvas->grey_stride;
}

void ik_canvas_fill(const struct ik_canvas *canvas, uint8_t grey)
{
    memset(canvas->grey, grey, canvas->grey_stride * (size_t)canvas->height);
}

void ik_canvas_invert(const struct ik_canvas *canvas)
{
    for (size_t i = 0; i < canvas->grey_stride * (size_t)canvas->height; i += sizeof(ik_bytes))
        ik_store_bytes(canvas->grey + i, ~ik_load_bytes(canvas->grey + i));
}

void ik_canvas_cut(const struct ik_canvas *canvas, uint8_t level)
{
    for (size_t i = 0; i < canvas->grey_stride * (size_t)canvas->height; i += sizeof(ik_bytes))
        ik_store_bytes(canvas->grey + i, (ik_bytes)(ik_load_bytes(canvas->grey + i) >= level));
}

bool ik_canvas_is_plain(const struct ik_canvas *canvas)
{
    for (int y = 0; y < canvas->height; y++)
        for (int x = 0; x < canvas->width; x++)
            if (ik_canvas_row(canvas, y)[x] != canvas->grey[0])
                return false;
    return true;
}

bool ik_canvas_is_blank(const struct ik_canvas *canvas)
{
    for (size_t y = 0; y < (size_t)canvas->height; y++)
        for (size_t x = 0; x < (size_t)canvas->width; x++)
            if ((canvas->bits[y * canvas->bits_stride + x / 8] >> (7 - x % 8) & 1) !=
                canvas->bits[0] >> 7)
                return false;
    return true;
}

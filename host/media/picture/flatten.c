#include "media/picture/flatten.h"

bool ik_flatten(const AVFrame *frame, const uint8_t background[3], AVFrame *grey, AVFrame *color)
{
    struct ik_rgba_rows rows;
    bool done = ik_rgba_rows_init(&rows, frame, background);
    for (ptrdiff_t y = 0; y < frame->height && done; y++) {
        ik_rgba_rows_read(&rows, (int)y);
        for (ptrdiff_t x = 0; x < frame->width; x++) {
            grey->data[0][y * grey->linesize[0] + x] = ik_luma(rows.pixels[x]);
            if (color)
                memcpy(color->data[0] + y * color->linesize[0] + 3 * x, rows.pixels[x], 3);
        }
    }
    ik_rgba_rows_release(&rows);
    return done;
}

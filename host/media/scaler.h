// Draws a decoded frame on a canvas: as large as fits, centred, on a light ground.
#ifndef IK_SCALER_H
#define IK_SCALER_H

#include "canvas.h"

#include <libavutil/frame.h>

// Starts zeroed, and keeps its buffers from one frame to the next.
struct ik_scaler {
    struct SwsContext *to_rgba, *to_size;
    AVFrame *rgba, *flat, *scaled;
};

icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              struct ik_canvas *canvas, struct ik_error *error);
void ik_scaler_release(struct ik_scaler *scaler);

#endif

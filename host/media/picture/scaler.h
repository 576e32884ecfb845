// Draws a decoded frame on a canvas, upright and to size.
#ifndef IK_MEDIA_PICTURE_SCALER_H
#define IK_MEDIA_PICTURE_SCALER_H

#include "base/rectangle.h"
#include "icekeys_media.h"
#include "media/picture/canvas.h"
#include "media/picture/video_planes.h"

#include <libavutil/frame.h>

struct ik_framing {
    icekeys_fit fit;
    int orientation; // As in EXIF: 1 is upright.
    uint8_t background[3];
    bool keep_color;
    bool is_video; // More frames will follow, so speed matters.
    int height;    // Of the canvas's rows to use, from the top. 0 is all.
};

// Starts zeroed, and keeps its buffers from one frame to the next.
struct ik_scaler {
    struct SwsContext *to_plain, *grey_to_size, *color_to_size;
    AVFrame *plain, *grey, *color, *cropped, *scaled_grey, *scaled_color;
    struct ik_video_planes planes;
    bool drew_planes;
    struct ik_framing framing;
    int left, top, width, height; // Where the last frame went.
};

icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              const struct ik_framing *framing, struct ik_canvas *canvas,
                              struct ik_error *error);
// Of an area of the canvas, after drawing with `keep_color`.
void ik_scaler_average(const struct ik_scaler *scaler, const struct ik_rectangle *area,
                       uint8_t rgb[3]);
void ik_scaler_release(struct ik_scaler *scaler);

#endif

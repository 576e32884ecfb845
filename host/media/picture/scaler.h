// Draws a decoded frame on a canvas, upright and to size.
#ifndef IK_MEDIA_PICTURE_SCALER_H
#define IK_MEDIA_PICTURE_SCALER_H

#include "base/rectangle.h"
#include "media/picture/artwork.h"
#include "media/picture/canvas.h"
#include "media/picture/placement.h"
#include "media/picture/video_planes.h"

struct ik_framing {
    icekeys_fit fit;
    icekeys_treatment treatment;
    int threshold;   // In percent, or 0.
    int orientation; // As in EXIF: 1 is upright.
    bool has_background;
    uint8_t background[3];
    bool keep_color;
    bool is_video;     // More frames will follow, so speed matters.
    bool is_footage;   // As opposed to an animation.
    bool follows_last; // It is of the same clip as the last frame, and is judged alike.
};

// Starts zeroed, and keeps its buffers from one frame to the next.
struct ik_scaler {
    struct SwsContext *to_plain, *grey_to_size, *color_to_size;
    AVFrame *plain, *grey, *color, *ink, *cropped, *scaled_grey, *scaled_color, *solid;
    struct ik_video_planes planes;

    // Of the last frame.
    struct ik_framing framing;
    struct ik_artwork artwork;
    struct ik_placement place;
    uint8_t margin[3];
    bool drew_planes;
};

struct ik_extent ik_upright_extent(const AVFrame *frame, int orientation);

// Artwork comes out black and white, and a photograph grey.
icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              const struct ik_framing *framing, const struct ik_canvas *canvas,
                              struct ik_error *error);
// Of an area of the canvas, after drawing with `keep_color`.
void ik_scaler_average(const struct ik_scaler *scaler, const struct ik_rectangle *area,
                       uint8_t rgb[3]);
void ik_scaler_release(struct ik_scaler *scaler);

#endif

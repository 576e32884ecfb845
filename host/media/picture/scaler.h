// Draws a decoded frame on a canvas. It turns the frame upright, scales it, and treats it as
// artwork or as a photograph.
#ifndef IK_MEDIA_PICTURE_SCALER_H
#define IK_MEDIA_PICTURE_SCALER_H

#include "base/rectangle.h"
#include "media/picture/artwork.h"
#include "media/picture/canvas.h"
#include "media/picture/placement.h"
#include "media/picture/tone_mapper.h"
#include "media/picture/video_planes.h"

struct ik_scale_options {
    icekeys_fit fit;
    icekeys_treatment treatment;
    int threshold;   // In percent, or 0.
    int orientation; // As in EXIF: 1 is upright.
    bool has_background;
    uint8_t background[3];
    // Also scale the colours, for ik_scaler_average().
    bool keep_color;
    bool is_video;   // More frames will follow, so speed matters.
    bool is_footage; // The file is video, and not an animation such as a GIF.
    // The frame continues the clip of the last frame, and gets the same treatment.
    bool follows_last;
};

// Starts zeroed, and keeps its buffers from one frame to the next.
struct ik_scaler {
    struct SwsContext *to_plain, *grey_to_size, *color_to_size;
    AVFrame *sdr, *plain, *grey, *color, *ink, *cropped, *scaled_grey, *scaled_color, *solid;
    struct ik_video_planes planes;
    struct ik_tone_mapper tone_mapper;

    // These describe the last frame that was drawn.
    struct ik_scale_options options;
    struct ik_artwork artwork;
    struct ik_placement place;
    uint8_t margin[3];
    bool drew_planes;
};

struct ik_extent ik_upright_extent(const AVFrame *frame, int orientation);

// Artwork comes out black and white, and a photograph grey.
icekeys_status ik_scaler_draw(struct ik_scaler *scaler, const AVFrame *frame,
                              const struct ik_scale_options *options,
                              const struct ik_canvas *canvas, struct ik_error *error);
// Gives the average colour of an area of the canvas. The frame must have been drawn with
// `keep_color`.
void ik_scaler_average(const struct ik_scaler *scaler, const struct ik_rectangle *area,
                       uint8_t rgb[3]);
void ik_scaler_release(struct ik_scaler *scaler);

#endif

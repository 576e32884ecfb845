// The quick way for video: grey straight from a frame's luma, and the keys' colours from small
// copies of its three planes.
#ifndef IK_MEDIA_PICTURE_VIDEO_PLANES_H
#define IK_MEDIA_PICTURE_VIDEO_PLANES_H

#include "base/rectangle.h"
#include "media/picture/resampler.h"

#include <libavutil/frame.h>

// Starts zeroed, and keeps its buffers from one frame to the next.
struct ik_video_planes {
    struct ik_resampler to_grey, to_cells[3];
    uint8_t *cells; // Three planes, in which a cell stands for several pixels of the picture.
    int columns, rows;
    int width, height; // Of the picture.
    bool has_full_range;
    double red_share, blue_share; // Of luma.
};

// `frame` is cropped already.
bool ik_video_planes_suit(const AVFrame *frame);
// False if memory ran out.
bool ik_video_planes_draw(struct ik_video_planes *planes, const AVFrame *frame,
                          struct ik_output picture, bool keep_color);
// Of an area within the picture, after drawing with `keep_color`.
void ik_video_planes_average(const struct ik_video_planes *planes, const struct ik_rectangle *area,
                             uint8_t rgb[3]);
void ik_video_planes_release(struct ik_video_planes *planes);

#endif

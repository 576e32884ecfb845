// The fast path for planar YUV video. Grey comes straight from the frame's luma, and the keys'
// backlight colours come from small copies of its three planes.
#ifndef IK_MEDIA_PICTURE_VIDEO_PLANES_H
#define IK_MEDIA_PICTURE_VIDEO_PLANES_H

#include "base/rectangle.h"
#include "media/picture/resampler.h"

#include <libavutil/frame.h>

// Starts zeroed, and keeps its buffers from one frame to the next.
struct ik_video_planes {
    struct ik_resampler to_grey, to_cells[3];
    uint8_t *cells; // The small Y, U and V planes. A cell stands for several pixels of the picture.
    int columns, rows;
    int width, height; // The size of the scaled picture.
    bool has_full_range;
    double red_share, blue_share; // The weights of red and blue in luma.
};

// True if the fast path can handle the frame, which must already be cropped.
bool ik_video_planes_suit(const AVFrame *frame);
// False if memory ran out.
bool ik_video_planes_draw(struct ik_video_planes *planes, const AVFrame *frame,
                          struct ik_output picture, bool keep_color);
// Gives the average colour of an area within the picture. The frame must have been drawn with
// `keep_color`.
void ik_video_planes_average(const struct ik_video_planes *planes, const struct ik_rectangle *area,
                             uint8_t rgb[3]);
void ik_video_planes_release(struct ik_video_planes *planes);

#endif

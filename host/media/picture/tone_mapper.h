// Makes an ordinary (SDR) frame from an HDR one, so that the rest of the scaler need not know of
// HDR.
//
// A key cannot show anything lighter than white. In a picture without highlights, reference white
// therefore becomes pure white, and gets no dots. In a picture with highlights, the lightest
// quarter of the greys is compressed to make room for them. Darker greys never change.
#ifndef IK_MEDIA_PICTURE_TONE_MAPPER_H
#define IK_MEDIA_PICTURE_TONE_MAPPER_H

#include "media/picture/hdr_colors.h"

// Starts zeroed, and keeps its tables from one frame to the next.
struct ik_tone_mapper {
    struct ik_hdr_tables *tables;
    float peak; // The level that became pure white in the last frame. Reference white is 1.
};

bool ik_needs_tone_mapping(const AVFrame *frame);
// The format is RGBA for a frame with alpha, and otherwise planar YUV, which suits the fast path.
enum AVPixelFormat ik_tone_mapped_format(const AVFrame *frame);

// `to` has that format, and may be smaller than `from`. `follows_last` says that the frame
// continues the clip of the last one. Returns false if memory ran out.
bool ik_tone_map(struct ik_tone_mapper *mapper, const AVFrame *from, bool follows_last,
                 AVFrame *to);
void ik_tone_mapper_release(struct ik_tone_mapper *mapper);

#endif

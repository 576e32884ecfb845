// Which way up a picture is stored, as EXIF counts it: 1 is upright, and 0 is not stated.
#ifndef IK_MEDIA_DECODE_ORIENTATION_H
#define IK_MEDIA_DECODE_ORIENTATION_H

#include <libavformat/avformat.h>

// From a frame's EXIF data, or a video's matrix. `stream` may be NULL.
int ik_stated_orientation(const AVFrame *frame, const AVStream *stream);

// From the chunk that FFmpeg skips.
int ik_png_orientation(const AVPacket *packet);

#endif

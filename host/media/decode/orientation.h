// Finds which way up a picture is stored. Both calls return an EXIF orientation from 1 to 8, where
// 1 is upright, or 0 if the file states none.
#ifndef IK_MEDIA_DECODE_ORIENTATION_H
#define IK_MEDIA_DECODE_ORIENTATION_H

#include <libavformat/avformat.h>

// Reads a frame's EXIF data, or a video's display matrix. `stream` may be NULL.
int ik_stated_orientation(const AVFrame *frame, enum AVCodecID codec, const AVStream *stream);

// Reads a PNG's eXIf chunk, which FFmpeg 5 skips.
int ik_png_orientation(const AVPacket *packet);

#endif

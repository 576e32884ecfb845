// Finds the picture or video stream in an input by its content, and reads its packets.
#ifndef IK_MEDIA_DECODE_DEMUXER_H
#define IK_MEDIA_DECODE_DEMUXER_H

#include "media/decode/gif.h"
#include "media/decode/source.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

struct ik_demuxer {
    struct ik_input *input;
    AVIOContext *io;
    AVFormatContext *format; // NULL for binary Netpbm, which netpbm.c splits into frames.
    AVStream *stream;
    bool too_large; // The decoder has found a picture with more than IK_MOST_PIXELS.
    struct ik_gif gif;
    int png_orientation;
};

// These return 0 or an FFmpeg error. Close the demuxer even on failure.
int ik_demuxer_open(struct ik_demuxer *demuxer, struct ik_input *input, AVCodecContext **decoder);
int ik_demuxer_read(struct ik_demuxer *demuxer, AVPacket *packet);
void ik_demuxer_close(struct ik_demuxer *demuxer);

#endif

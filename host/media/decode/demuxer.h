// Finds the picture or video stream in an input by its content, and reads its packets.
#ifndef IK_MEDIA_DECODE_DEMUXER_H
#define IK_MEDIA_DECODE_DEMUXER_H

#include "media/decode/gif.h"
#include "media/decode/source.h"
#include "media/decode/splitter.h"

#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>

struct ik_demuxer {
    struct ik_input *input;
    AVIOContext *io;
    enum AVCodecID codec; // AV_CODEC_ID_NONE until the video has been found.
    // These two are NULL for raw frames and for runs of pictures, which we split ourselves.
    AVFormatContext *format;
    AVStream *stream;
    AVPacket *first_packet; // It had to be read to find the stream. NULL once it has been taken.
    struct ik_splitter splitter;
    bool too_large; // The decoder has found a picture with more than IK_MOST_PIXELS.
    struct ik_gif gif;
    int png_orientation;
};

// These return 0 or an FFmpeg error. Close the demuxer even on failure.
int ik_demuxer_open(struct ik_demuxer *demuxer, struct ik_input *input, AVCodecContext **decoder);
int ik_demuxer_read(struct ik_demuxer *demuxer, AVPacket *packet);
void ik_demuxer_close(struct ik_demuxer *demuxer);

// Returns how many bytes of the input the packets so far have taken.
int64_t ik_demuxer_offset(const struct ik_demuxer *demuxer);
// True if the input has this one of FFmpeg's formats.
bool ik_demuxer_is(const struct ik_demuxer *demuxer, const char *format_name);

#endif

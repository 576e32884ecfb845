// Finds the format of a stream from the bytes that have arrived so far. FFmpeg's own probe waits
// for kilobytes, which can be many frames, and cannot join a stream in the middle of one.
#ifndef IK_MEDIA_DECODE_PROBE_H
#define IK_MEDIA_DECODE_PROBE_H

#include "media/decode/input.h"

#include <libavformat/avformat.h>

// At most one member is set. If neither is, FFmpeg should probe the input itself.
struct ik_stream_format {
    enum AVCodecID pictures; // The input is a run of pictures, which we split ourselves.
    const AVInputFormat *container;
};

// It consumes nothing, except that a live input is skipped up to the first thing that it knows.
struct ik_stream_format ik_probe(struct ik_input *input);

#endif

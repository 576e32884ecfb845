// Splits a run of binary PBM, PGM or PPM pictures. FFmpeg's own splitter reads ahead,
// which would hold each frame of a live pipe back until the next has come.
#ifndef IK_MEDIA_DECODE_NETPBM_H
#define IK_MEDIA_DECODE_NETPBM_H

#include "media/decode/input.h"

#include <libavcodec/avcodec.h>

// The decoder for the input's first picture, or AV_CODEC_ID_NONE if it is of another kind.
enum AVCodecID ik_netpbm_codec(struct ik_input *input);

// 0, AVERROR_EOF, AVERROR(EFBIG) beyond `most_pixels`, or another error as FFmpeg's.
int ik_netpbm_read(struct ik_input *input, AVPacket *packet, int64_t most_pixels);

#endif

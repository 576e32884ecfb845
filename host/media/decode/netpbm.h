// Splits a run of binary PBM, PGM or PPM pictures. FFmpeg's own splitter reads ahead,
// which would hold each frame of a live pipe back until the next has come.
#ifndef IK_MEDIA_DECODE_NETPBM_H
#define IK_MEDIA_DECODE_NETPBM_H

#include "media/decode/source.h"

#include <libavcodec/avcodec.h>

// Returns the decoder for the input's next picture, or AV_CODEC_ID_NONE if it is not binary Netpbm.
enum AVCodecID ik_netpbm_codec(struct ik_input *input);

// Reads one picture. Returns 0, AVERROR_EOF, AVERROR(EFBIG) if it is too large, or
// another FFmpeg error. After damage, a live input is skipped up to the next picture.
int ik_netpbm_read(struct ik_input *input, AVPacket *packet);

#endif

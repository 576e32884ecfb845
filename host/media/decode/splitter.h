// Splits a stream of JPEG or PNG pictures into frames. FFmpeg's parsers read ahead, which holds
// each frame back until later ones have come. This passes a frame on as soon as its last byte is
// there.
#ifndef IK_MEDIA_DECODE_SPLITTER_H
#define IK_MEDIA_DECODE_SPLITTER_H

#include "media/decode/input.h"

#include <libavcodec/avcodec.h>

#define IK_JPEG_START "\xFF\xD8\xFF"
#define IK_PNG_START "\x89PNG\r\n\x1A\n"

// Starts zeroed.
struct ik_splitter {
    uint8_t *bytes; // What has been read of the next frame.
    size_t count;
    unsigned room;
};

// Reads one frame, and skips whatever comes before it, such as the headers of a multipart reply.
// Returns 0, AVERROR_EOF, or AVERROR_INVALIDDATA for a frame that is cut off. The next call then
// goes on with the following frame.
int ik_splitter_read(struct ik_splitter *splitter, struct ik_input *input, enum AVCodecID codec,
                     AVPacket *packet);
void ik_splitter_release(struct ik_splitter *splitter);

#endif

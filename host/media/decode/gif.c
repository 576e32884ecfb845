#include "media/decode/gif.h"

#include <libavutil/intreadwrite.h>
#include <string.h>

enum { FLAGS = 10, BACKGROUND = 11, HEADER_BYTES = 13, HAS_PALETTE = 0x80, FULL_PALETTE = 7 };
enum { EXTENSION = 0x21, GRAPHIC_CONTROL = 0xF9, APPLICATION = 0xFF };

// Browsers ignore a GIF's background colour, and leave the background transparent. FFmpeg does the
// same if the colour's index lies outside the palette, so this sets such an index. A palette of 256
// colours has none.
static void clear_background(AVPacket *packet)
{
    if ((packet->data[FLAGS] & FULL_PALETTE) != FULL_PALETTE &&
        av_packet_make_writable(packet) == 0)
        packet->data[BACKGROUND] = UINT8_MAX;
}

void ik_gif_prepare(struct ik_gif *gif, AVPacket *packet)
{
    int at = 0;
    if (packet->size >= HEADER_BYTES && memcmp(packet->data, "GIF8", 4) == 0) {
        uint8_t flags = packet->data[FLAGS];
        at = HEADER_BYTES + (flags & HAS_PALETTE ? 6 << (flags & FULL_PALETTE) : 0);
        clear_background(packet);
    }

    const uint8_t *bytes = packet->data;
    gif->delay_ms = 0;
    while (at + 14 < packet->size && bytes[at] == EXTENSION) {
        if (bytes[at + 1] == GRAPHIC_CONTROL)
            gif->delay_ms = 10U * AV_RL16(bytes + at + 4);
        gif->loops |= bytes[at + 1] == APPLICATION && (memcmp(bytes + at + 3, "NETSCAPE", 8) == 0 ||
                                                       memcmp(bytes + at + 3, "ANIMEXTS", 8) == 0);
        for (at += 2; at < packet->size && bytes[at] != 0;)
            at += 1 + bytes[at];
        at++;
    }
}

// What FFmpeg does not say of a GIF, or does otherwise than browsers.
#ifndef IK_MEDIA_DECODE_GIF_H
#define IK_MEDIA_DECODE_GIF_H

#include <libavcodec/packet.h>
#include <stdbool.h>

// Starts zeroed.
struct ik_gif {
    bool loops;
    bool has_delay; // The latest packet.
};

// Takes note of a packet, and may change it.
void ik_gif_prepare(struct ik_gif *gif, AVPacket *packet);

// A still GIF may be stored in several parts. True if the latest packet may be one of those.
static inline bool ik_gif_is_part(const struct ik_gif *gif)
{
    return !gif->loops && !gif->has_delay;
}

#endif

// Reads the facts about a GIF that FFmpeg does not report, and makes it decode as in a browser.
#ifndef IK_MEDIA_DECODE_GIF_H
#define IK_MEDIA_DECODE_GIF_H

#include <libavcodec/packet.h>
#include <stdbool.h>

// Starts zeroed.
struct ik_gif {
    bool loops;        // The file has an extension that asks for it to be repeated.
    uint32_t delay_ms; // The time that the latest packet states for its frame, or 0.
};

// Call this for each packet before it is decoded. It may change the packet.
void ik_gif_prepare(struct ik_gif *gif, AVPacket *packet);

// A still GIF may be stored in several parts. This tells if the latest packet may be one.
static inline bool ik_gif_is_part(const struct ik_gif *gif)
{
    return !gif->loops && gif->delay_ms == 0;
}

#endif

// Keeps large video in time on a computer that cannot decode all of it.
//
// A late clip first leaves out the frames that no other frame needs, and the deblocking filter,
// whose effect is too fine for the keys. It also reads its packets up to the one that is due. If
// that reaches a key frame, decoding goes on from there.
#ifndef IK_MEDIA_DECODE_CATCH_UP_H
#define IK_MEDIA_DECODE_CATCH_UP_H

#include "media/decode/demuxer.h"

enum { IK_MOST_PACKETS_AHEAD = 1024 };

// Starts zeroed.
struct ik_catch_up {
    bool is_on;
    uint64_t frames, window_late_us;
    int losing_windows; // How many windows of frames in a row have ended later than the one before.
    AVPacket *ahead[IK_MOST_PACKETS_AHEAD]; // A ring of packets that have been read early.
    size_t first, count;
    int ending;       // The error, such as AVERROR_EOF, that follows those packets. Else 0.
    int packets_used; // Since the last call of ik_catch_up_adjust(), with those that were left out.
};

// Call this before each frame is decoded. `frame_us` is the duration of the frame before.
void ik_catch_up_adjust(struct ik_catch_up *catch_up, struct ik_demuxer *demuxer,
                        AVCodecContext *decoder, uint64_t late_us, uint64_t frame_us);
// Works as ik_demuxer_read() does.
int ik_catch_up_read(struct ik_catch_up *catch_up, struct ik_demuxer *demuxer, AVPacket *packet);
// Returns how many frames were left out before the one that has just been decoded.
int ik_catch_up_skipped(const struct ik_catch_up *catch_up);
void ik_catch_up_release(struct ik_catch_up *catch_up);

#endif

// A picture or video file, or a stream of frames, decoded one frame at a time.
#ifndef IK_MEDIA_DECODE_CLIP_H
#define IK_MEDIA_DECODE_CLIP_H

#include "media/decode/demuxer.h"

struct ik_clip {
    struct ik_input input;
    struct ik_demuxer demuxer;
    AVCodecContext *decoder;
    AVPacket *packet;
    AVFrame *incoming;
    int64_t first_timestamp;

    // The current frame. It stays when the clip has ended.
    AVFrame *frame;
    uint64_t number;
    int orientation; // As in EXIF: 1 is upright.
    bool timed;
    uint64_t start_us, duration_us;
};

// Also decodes the first frame, so that a file that is no picture fails here.
icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, struct ik_error *error);
void ik_clip_close(struct ik_clip *clip);

// 1 for a new frame, 0 at the end or on a signal, or a negative icekeys_status.
int ik_clip_next(struct ik_clip *clip, struct ik_error *error);

// Back to the first frame. Only if the input is seekable.
icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error);

#endif

// Turns a stream's time stamps into times from the start of the clip. The stamps may begin
// anywhere, and jump where a recording was paused, or two were joined. The clip's time never jumps.
#ifndef IK_MEDIA_DECODE_TIMELINE_H
#define IK_MEDIA_DECODE_TIMELINE_H

#include "media/decode/source.h"

#include <libavformat/avformat.h>

// Starts zeroed.
struct ik_timeline {
    bool has_origin;
    int64_t origin;            // A time stamp since which there has been no jump.
    uint64_t origin_us;        // The clip's time at that stamp.
    uint64_t start_us, end_us; // Those of the latest frame.
};

// Sets the start and the duration of the picture that follows the last one.
void ik_timeline_place(struct ik_timeline *timeline, const AVFormatContext *format,
                       const AVStream *stream, struct ik_picture *picture);
// The same for a format without time stamps.
void ik_timeline_append(struct ik_timeline *timeline, struct ik_picture *picture,
                        uint64_t duration_us);

#endif

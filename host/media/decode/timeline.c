#include "media/decode/timeline.h"

#include "media/decode/ffmpeg_versions.h"

// MPEG-TS and MPEG-PS must have a time stamp every 0.7 s, so a longer gap is a jump. In other
// containers, a gap is how a screen recording holds a still picture.
enum { LONGEST_BROADCAST_GAP_US = 1000000, LONGEST_GAP_US = 60000000 };
// Some files stamp their frames in the order of decoding, which goes back by a few frames.
enum { MOST_REORDERED_FRAMES = 3 };

static int64_t in_microseconds(int64_t time, AVRational unit)
{
    return av_rescale_q(time, unit, AV_TIME_BASE_Q);
}

static bool is_broadcast(const AVFormatContext *format)
{
    return strcmp(format->iformat->name, "mpegts") == 0 ||
           strcmp(format->iformat->name, "mpeg") == 0;
}

static uint64_t duration_of(const AVStream *stream, const AVFrame *frame)
{
    int64_t duration_us = in_microseconds(ik_frame_duration(frame), stream->time_base);
    if (duration_us <= 0 && stream->avg_frame_rate.num > 0)
        duration_us = in_microseconds(1, av_inv_q(stream->avg_frame_rate));
    return duration_us > 0 ? (uint64_t)duration_us : IK_DEFAULT_DURATION_US;
}

void ik_timeline_place(struct ik_timeline *timeline, const AVFormatContext *format,
                       const AVStream *stream, struct ik_picture *picture)
{
    int64_t stamp = picture->frame->best_effort_timestamp;
    picture->duration_us = duration_of(stream, picture->frame);
    picture->start_us = timeline->end_us + (uint64_t)picture->skipped * picture->duration_us;

    bool is_continuous = false;
    if (stamp != AV_NOPTS_VALUE && timeline->has_origin) {
        int64_t stamped_us =
            av_sat_add64((int64_t)timeline->origin_us,
                         in_microseconds(av_sat_sub64(stamp, timeline->origin), stream->time_base));
        int64_t longest_gap_us = is_broadcast(format) ? LONGEST_BROADCAST_GAP_US : LONGEST_GAP_US;
        is_continuous = stamped_us >= 0 &&
                        stamped_us - longest_gap_us <= (int64_t)picture->start_us &&
                        (uint64_t)stamped_us + MOST_REORDERED_FRAMES * picture->duration_us >=
                            timeline->start_us;
        if (is_continuous)
            picture->start_us = (uint64_t)stamped_us;
    }
    if (stamp != AV_NOPTS_VALUE && !is_continuous)
        *timeline = (struct ik_timeline){true, stamp, .origin_us = picture->start_us};
    timeline->start_us = picture->start_us;
    timeline->end_us = picture->start_us + picture->duration_us;
}

void ik_timeline_append(struct ik_timeline *timeline, struct ik_picture *picture,
                        uint64_t duration_us)
{
    picture->duration_us = duration_us;
    picture->start_us = timeline->start_us = timeline->end_us;
    timeline->end_us += duration_us;
}

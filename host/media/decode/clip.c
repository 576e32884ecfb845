#include "media/decode/clip.h"

#include "media/decode/cut_off.h"

#include <errno.h>
#include <libavutil/display.h>
#include <math.h>

// What browsers give a frame that states no time.
enum { DEFAULT_DURATION_US = 100000 };

static icekeys_status explain(const struct ik_clip *clip, int problem, struct ik_error *error)
{
    const char *name = clip->input.name;
    if (clip->input.read_error)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s", name,
                       strerror(clip->input.read_error));
    if (problem == AVERROR(EFBIG) || clip->demuxer.too_large)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s has over %d megapixels: scale it down", name,
                       IK_MOST_PIXELS / 1000000);
    if (!clip->decoder)
        return ik_fail(
            error, ICEKEYS_ERROR_FILE,
            "%s is not a picture or video of a known kind, or is cut off: try PNG, GIF or MP4",
            name);
    return ik_fail(error, ICEKEYS_ERROR_FILE,
                   "%s is damaged, cut off or too large in frame %llu: save or copy it again", name,
                   (unsigned long long)clip->number + 1);
}

static int decode(struct ik_clip *clip)
{
    int result = 0;
    while ((result = avcodec_receive_frame(clip->decoder, clip->incoming)) == AVERROR(EAGAIN)) {
        result = ik_demuxer_read(&clip->demuxer, clip->packet);
        if (result >= 0 || result == AVERROR_EOF)
            result = avcodec_send_packet(clip->decoder, result < 0 ? NULL : clip->packet);
        av_packet_unref(clip->packet);
        if (result < 0)
            break;
    }
    return result;
}

static uint64_t in_microseconds(int64_t time, AVRational unit)
{
    return time > 0 ? (uint64_t)av_rescale_q(time, unit, AV_TIME_BASE_Q) : 0;
}

static void take_timing(struct ik_clip *clip)
{
    const AVStream *stream = clip->demuxer.stream;
    const AVFrame *frame = clip->frame;
    clip->timed = stream != NULL;
    if (!stream)
        return;

    int64_t timestamp = frame->best_effort_timestamp;
    if (clip->number == 0)
        clip->first_timestamp = timestamp;
    if (timestamp != AV_NOPTS_VALUE && clip->first_timestamp != AV_NOPTS_VALUE)
        clip->start_us =
            in_microseconds(av_sat_sub64(timestamp, clip->first_timestamp), stream->time_base);
    else
        clip->start_us = clip->number == 0 ? 0 : clip->start_us + clip->duration_us;

    clip->duration_us = in_microseconds(frame->pkt_duration, stream->time_base);
    if (clip->duration_us == 0 && stream->avg_frame_rate.num > 0)
        clip->duration_us = in_microseconds(1, av_inv_q(stream->avg_frame_rate));
    if (clip->duration_us == 0)
        clip->duration_us = DEFAULT_DURATION_US;
}

// Photos say it in their EXIF data, and videos in a matrix.
static int orientation_of(const struct ik_clip *clip)
{
    const AVDictionaryEntry *exif = av_dict_get(clip->frame->metadata, "Orientation", NULL, 0);
    long stated = exif ? strtol(exif->value, NULL, 10) : 0;
    if (stated >= 1 && stated <= 8)
        return (int)stated;

    const AVStream *stream = clip->demuxer.stream;
    const void *matrix =
        stream ? av_stream_get_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, NULL) : NULL;
    double turns = matrix ? -av_display_rotation_get(matrix) / 90 : 0;
    static const int by_quarter_turns[] = {1, 6, 3, 8};
    return isfinite(turns) ? by_quarter_turns[lround(turns) & 3] : 1;
}

int ik_clip_next(struct ik_clip *clip, struct ik_error *error)
{
    int result = decode(clip);
    bool ended = result == AVERROR_EOF && !clip->input.read_error;
    if (clip->number > 0 && (ended || (result < 0 && clip->input.read_error == EINTR)))
        return 0;
    if (result < 0)
        return explain(clip, result, error);

    av_frame_unref(clip->frame);
    av_frame_move_ref(clip->frame, clip->incoming);
    take_timing(clip);
    clip->orientation = orientation_of(clip);
    clip->number++;
    return 1;
}

static icekeys_status start(struct ik_clip *clip, struct ik_error *error)
{
    clip->number = 0;
    int result = ik_demuxer_open(&clip->demuxer, &clip->input, &clip->decoder);
    if (result < 0)
        return explain(clip, result, error);
    if (ik_is_cut_off(&clip->input, clip->demuxer.stream))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s is cut off: save or copy it again",
                       clip->input.name);
    return ik_clip_next(clip, error) > 0 ? ICEKEYS_OK : error->status;
}

static void stop(struct ik_clip *clip)
{
    avcodec_free_context(&clip->decoder);
    ik_demuxer_close(&clip->demuxer);
}

icekeys_status ik_clip_rewind(struct ik_clip *clip, struct ik_error *error)
{
    stop(clip);
    if (ik_input_seek(&clip->input, 0, SEEK_SET) < 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot play %s again: %s", clip->input.name,
                       strerror(errno));
    return start(clip, error);
}

void ik_clip_close(struct ik_clip *clip)
{
    if (!clip)
        return;
    stop(clip);
    ik_input_close(&clip->input);
    av_packet_free(&clip->packet);
    av_frame_free(&clip->incoming);
    av_frame_free(&clip->frame);
    free(clip);
}

static icekeys_status prepare(struct ik_clip *clip, const char *path, struct ik_error *error)
{
    IK_TRY(ik_input_open(&clip->input, path, error));
    clip->packet = av_packet_alloc();
    clip->incoming = av_frame_alloc();
    clip->frame = av_frame_alloc();
    if (!clip->packet || !clip->incoming || !clip->frame)
        return ik_fail_memory(error);
    return start(clip, error);
}

icekeys_status ik_clip_open(struct ik_clip **clip, const char *path, struct ik_error *error)
{
    // Whatever FFmpeg has to say becomes one error line of ours.
    av_log_set_level(AV_LOG_QUIET);
    *clip = calloc(1, sizeof **clip);
    if (!*clip)
        return ik_fail_memory(error);
    icekeys_status status = prepare(*clip, path, error);
    if (status != ICEKEYS_OK) {
        ik_clip_close(*clip);
        *clip = NULL;
    }
    return status;
}

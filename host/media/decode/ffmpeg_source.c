// Video, and most pictures.
#include "media/decode/cut_off.h"
#include "media/decode/demuxer.h"

#include <errno.h>
#include <libavutil/display.h>
#include <math.h>

struct decoding {
    struct ik_demuxer demuxer;
    AVCodecContext *decoder;
    AVPacket *packet;
    uint64_t count;
    int64_t first_timestamp;
    uint64_t last_end_us;
};

static icekeys_status explain(const struct decoding *decoding, int problem, struct ik_error *error)
{
    const struct ik_input *input = decoding->demuxer.input;
    if (input->read_error)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s", input->name,
                       strerror(input->read_error));
    if (problem == AVERROR(EFBIG) || decoding->demuxer.too_large)
        return ik_refuse_as_too_large(input, error);
    if (!decoding->decoder)
        return ik_fail(
            error, ICEKEYS_ERROR_FILE,
            "%s is not a picture or video of a known kind, or is cut off: try PNG, GIF or MP4",
            input->name);
    return ik_fail(error, ICEKEYS_ERROR_FILE,
                   "%s is damaged, cut off or too large in frame %llu: save or copy it again",
                   input->name, (unsigned long long)decoding->count + 1);
}

static int decode(struct decoding *decoding, AVFrame *frame)
{
    int result = 0;
    while ((result = avcodec_receive_frame(decoding->decoder, frame)) == AVERROR(EAGAIN)) {
        result = ik_demuxer_read(&decoding->demuxer, decoding->packet);
        if (result >= 0 || result == AVERROR_EOF)
            result = avcodec_send_packet(decoding->decoder, result < 0 ? NULL : decoding->packet);
        av_packet_unref(decoding->packet);
        if (result < 0)
            break;
    }
    return result;
}

static uint64_t in_microseconds(int64_t time, AVRational unit)
{
    return time > 0 ? (uint64_t)av_rescale_q(time, unit, AV_TIME_BASE_Q) : 0;
}

static void take_timing(struct decoding *decoding, struct ik_picture *picture)
{
    const AVStream *stream = decoding->demuxer.stream;
    int64_t timestamp = picture->frame->best_effort_timestamp;
    if (decoding->count == 0)
        decoding->first_timestamp = timestamp;
    picture->timed = true;
    picture->start_us = decoding->last_end_us;
    if (timestamp != AV_NOPTS_VALUE && decoding->first_timestamp != AV_NOPTS_VALUE)
        picture->start_us =
            in_microseconds(av_sat_sub64(timestamp, decoding->first_timestamp), stream->time_base);

    picture->duration_us = in_microseconds(picture->frame->pkt_duration, stream->time_base);
    if (picture->duration_us == 0 && stream->avg_frame_rate.num > 0)
        picture->duration_us = in_microseconds(1, av_inv_q(stream->avg_frame_rate));
    if (picture->duration_us == 0)
        picture->duration_us = IK_DEFAULT_DURATION_US;
    decoding->last_end_us = picture->start_us + picture->duration_us;
}

// Photos say it in their EXIF data, and videos in a matrix.
static int orientation_of(const AVFrame *frame, const AVStream *stream)
{
    const AVDictionaryEntry *exif = av_dict_get(frame->metadata, "Orientation", NULL, 0);
    long stated = exif ? strtol(exif->value, NULL, 10) : 0;
    if (stated >= 1 && stated <= 8)
        return (int)stated;

    const void *matrix =
        stream ? av_stream_get_side_data(stream, AV_PKT_DATA_DISPLAYMATRIX, NULL) : NULL;
    double turns = matrix ? -av_display_rotation_get(matrix) / 90 : 0;
    static const int by_quarter_turns[] = {1, 6, 3, 8};
    return isfinite(turns) ? by_quarter_turns[lround(turns) & 3] : 1;
}

static int next_picture(void *state, struct ik_picture *picture, struct ik_error *error)
{
    struct decoding *decoding = state;
    const struct ik_demuxer *demuxer = &decoding->demuxer;
    int result = decode(decoding, picture->frame);
    bool ended = result == AVERROR_EOF && !demuxer->input->read_error;
    if (decoding->count > 0 && (ended || (result < 0 && demuxer->input->read_error == EINTR)))
        return 0;
    if (result < 0)
        return explain(decoding, result, error);

    if (demuxer->stream)
        take_timing(decoding, picture);
    picture->orientation = orientation_of(picture->frame, demuxer->stream);
    decoding->count++;
    return 1;
}

static icekeys_status open_decoding(void *state, struct ik_input *input, struct ik_error *error)
{
    struct decoding *decoding = state;
    decoding->packet = av_packet_alloc();
    if (!decoding->packet)
        return ik_fail_memory(error);
    int result = ik_demuxer_open(&decoding->demuxer, input, &decoding->decoder);
    if (result < 0)
        return explain(decoding, result, error);
    if (ik_is_cut_off(input, decoding->demuxer.stream))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s is cut off: save or copy it again",
                       input->name);
    return ICEKEYS_OK;
}

static void close_decoding(void *state)
{
    struct decoding *decoding = state;
    avcodec_free_context(&decoding->decoder);
    ik_demuxer_close(&decoding->demuxer);
    av_packet_free(&decoding->packet);
}

const struct ik_source ik_ffmpeg_source = {.size = sizeof(struct decoding),
                                           .open = open_decoding,
                                           .next = next_picture,
                                           .close = close_decoding};

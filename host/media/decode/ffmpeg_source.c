// Decodes video, and most formats of picture, with FFmpeg.
#include "base/util.h"
#include "media/decode/backlog.h"
#include "media/decode/catch_up.h"
#include "media/decode/cut_off.h"
#include "media/decode/demuxer.h"
#include "media/decode/orientation.h"
#include "media/decode/signature.h"
#include "media/decode/timeline.h"

#include <errno.h>

struct decoding {
    struct ik_demuxer demuxer;
    AVCodecContext *decoder;
    AVPacket *packet;
    const char *if_unreadable;
    bool needs_seeking;
    uint64_t count;
    int frames_before_key;
    struct ik_timeline timeline;
    struct ik_catch_up catch_up;
    struct ik_backlog backlog;
};

// A run of JPEG or PNG pictures states no rate. This is the one that FFmpeg gives it in a file.
enum { PICTURE_RUN_FRAME_US = 40000 };

static bool has_sound(const AVFormatContext *format)
{
    for (unsigned i = 0; format && i < format->nb_streams; i++)
        if (format->streams[i]->codecpar->codec_type == AVMEDIA_TYPE_AUDIO)
            return true;
    return false;
}

// FFmpeg takes almost any bytes, such as raw frames, for one of its formats without a header.
static bool is_only_a_guess(const AVFormatContext *format)
{
    return format && format->probe_score > 0 && format->probe_score <= AVPROBE_SCORE_RETRY &&
           !strstr(format->iformat->name, "_pipe");
}

static icekeys_status explain(const struct decoding *decoding, int problem, struct ik_error *error)
{
    const struct ik_demuxer *demuxer = &decoding->demuxer;
    const struct ik_input *input = demuxer->input;
    if (input->read_error)
        return ik_input_fail(input, error);
    if (problem == AVERROR(EFBIG) || demuxer->too_large)
        return ik_refuse_as_too_large(input, error);
    bool has_no_video = !demuxer->stream && !decoding->decoder;
    bool is_misread = decoding->count == 0 && is_only_a_guess(demuxer->format);
    if (has_no_video && has_sound(demuxer->format))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s has sound but no picture: give a video%s",
                       input->name, is_misread ? IK_IF_RAW : "");
    if (has_no_video || is_misread || (decoding->needs_seeking && !input->seekable))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s is %s", input->name, decoding->if_unreadable);
    if (demuxer->codec == AV_CODEC_ID_RAWVIDEO && !demuxer->format)
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "%s ends within frame %llu: check the size and format that --raw gives",
                       input->name, (unsigned long long)decoding->count + 1);
    if (decoding->count == 0 && !demuxer->format && input->has_ended)
        return ik_refuse_as_cut_off(input, error);
    if (decoding->count > 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "frame %llu of %s cannot be decoded: save or copy it again",
                       (unsigned long long)decoding->count + 1, input->name);
    return ik_refuse_as_undecodable(
        input, demuxer->codec == AV_CODEC_ID_PPM ? "Netpbm" : avcodec_get_name(demuxer->codec),
        error);
}

// These formats are made to be joined anywhere, and to survive loss. In any other file, damage
// means a bad copy, which the user should hear of.
static bool skips_damage(const struct ik_demuxer *demuxer)
{
    return demuxer->input->reading.is_live || demuxer->input->url ||
           demuxer->codec == AV_CODEC_ID_MJPEG || ik_demuxer_is(demuxer, "mpegts") ||
           ik_demuxer_is(demuxer, "h264") || ik_demuxer_is(demuxer, "hevc") ||
           (demuxer->codec == AV_CODEC_ID_PNG && !demuxer->format);
}

// Frames before the first key frame refer to pictures that we never had. A stream that refreshes
// gradually has no key frames, so the wait has a limit. H.264's decoder handles both by itself.
static bool is_whole(struct decoding *decoding, const AVFrame *frame)
{
    enum { MOST_FRAMES_BEFORE_A_KEY_FRAME = 250 };
    const struct ik_demuxer *demuxer = &decoding->demuxer;
    if (demuxer->input->reading.is_live &&
        (frame->decode_error_flags || frame->flags & AV_FRAME_FLAG_CORRUPT))
        return false;
    return decoding->count > 0 || !skips_damage(demuxer) || demuxer->codec == AV_CODEC_ID_H264 ||
           frame->pict_type == AV_PICTURE_TYPE_I || frame->pict_type == AV_PICTURE_TYPE_NONE ||
           ++decoding->frames_before_key > MOST_FRAMES_BEFORE_A_KEY_FRAME;
}

static int decode(struct decoding *decoding, AVFrame *frame)
{
    int result = 0;
    while ((result = avcodec_receive_frame(decoding->decoder, frame)) == AVERROR(EAGAIN)) {
        result = ik_catch_up_read(&decoding->catch_up, &decoding->demuxer, decoding->packet);
        // The decoder would take an empty packet for the end.
        if (result == AVERROR_EOF || (result >= 0 && decoding->packet->size > 0))
            result = avcodec_send_packet(decoding->decoder, result < 0 ? NULL : decoding->packet);
        av_packet_unref(decoding->packet);
        if (result < 0)
            break;
    }
    return result >= 0 && !is_whole(decoding, frame) ? AVERROR_INVALIDDATA : result;
}

// Frames that come before the first key frame are not counted as damaged.
static int decode_past_damage(struct decoding *decoding, struct ik_picture *picture)
{
    // A demuxer can repeat an error for ever, without reading on.
    enum { MOST_FAILURES_IN_A_ROW = 10000 };
    // If this many frames at the end are lost, the stream has not merely been cut off.
    enum { MOST_LOST_AT_THE_END = 8 };
    const struct ik_demuxer *demuxer = &decoding->demuxer;
    for (int failures = 0;; failures++) {
        int result = decode(decoding, picture->frame);
        if (result == AVERROR_EOF && failures > MOST_LOST_AT_THE_END)
            return AVERROR_INVALIDDATA;
        bool is_too_large = result == AVERROR(EFBIG) || demuxer->too_large;
        if (result >= 0 || result == AVERROR_EOF || !skips_damage(demuxer) ||
            demuxer->input->read_error || (is_too_large && decoding->count == 0) ||
            failures == MOST_FAILURES_IN_A_ROW)
            return result;
        picture->damaged += decoding->count > 0 || !demuxer->format;
    }
}

static void watch_backlog(struct decoding *decoding, struct ik_picture *picture)
{
    const struct ik_input *input = decoding->demuxer.input;
    if (input->seekable || input->url || input->reading.is_live)
        return;
    struct ik_backlog_sample sample = {ik_monotonic_us(),
                                       .consumed = ik_demuxer_offset(&decoding->demuxer)};
    sample.arrived = input->position + ik_input_bytes_in_pipe(input, &sample.is_pipe_full);
    if (ik_backlog_is_growing(&decoding->backlog, sample))
        picture->warning = "is getting further and further ahead of the keys: if it is a live "
                           "source, add --live";
}

static bool is_footage(const struct ik_demuxer *demuxer)
{
    if (!demuxer->format)
        return demuxer->codec != AV_CODEC_ID_MJPEG && demuxer->codec != AV_CODEC_ID_PNG;
    return !strstr(demuxer->format->iformat->name, "_pipe") && !ik_demuxer_is(demuxer, "gif") &&
           !ik_demuxer_is(demuxer, "apng");
}

// Netpbm and raw frames have no timing. FFmpeg's versions differ on a GIF frame with a very short
// delay, so GIFs are timed here.
static void take_timing(struct decoding *decoding, struct ik_picture *picture)
{
    const struct ik_demuxer *demuxer = &decoding->demuxer;
    if (ik_demuxer_is(demuxer, "gif"))
        ik_timeline_append(&decoding->timeline, picture,
                           ik_duration_as_in_browser_us(demuxer->gif.delay_ms));
    else if (demuxer->stream)
        ik_timeline_place(&decoding->timeline, demuxer->format, demuxer->stream, picture);
    else if (!picture->is_footage)
        ik_timeline_append(&decoding->timeline, picture, PICTURE_RUN_FRAME_US);
    else
        picture->timed = false;
}

static int next_picture(void *state, struct ik_picture *picture, struct ik_error *error)
{
    struct decoding *decoding = state;
    struct ik_demuxer *demuxer = &decoding->demuxer;
    ik_catch_up_adjust(&decoding->catch_up, demuxer, decoding->decoder, picture->late_us,
                       decoding->timeline.end_us - decoding->timeline.start_us);
    int result = decode_past_damage(decoding, picture);
    bool ended = result == AVERROR_EOF && !demuxer->input->read_error;
    if (decoding->count > 0 && (ended || (result < 0 && demuxer->input->read_error == EINTR)))
        return 0;
    if (result < 0)
        return explain(decoding, result, error);

    AVFrame *frame = picture->frame;
    picture->skipped = ik_catch_up_skipped(&decoding->catch_up);
    picture->is_footage = is_footage(demuxer);
    take_timing(decoding, picture);
    watch_backlog(decoding, picture);
    if (demuxer->stream)
        frame->sample_aspect_ratio =
            av_guess_sample_aspect_ratio(demuxer->format, demuxer->stream, frame);
    int stated = ik_stated_orientation(frame, demuxer->codec, demuxer->stream);
    picture->orientation = stated ? stated : FFMAX(demuxer->png_orientation, 1);
    picture->is_part = demuxer->codec == AV_CODEC_ID_GIF && ik_gif_is_part(&demuxer->gif);
    decoding->count++;
    return 1;
}

static icekeys_status open_decoding(void *state, struct ik_input *input, struct ik_error *error)
{
    struct decoding *decoding = state;
    decoding->packet = av_packet_alloc();
    if (!decoding->packet)
        return ik_fail_memory(error);
    const uint8_t *magic = ik_input_peek(input, 4);
    bool is_raw = input->reading.raw_width > 0;
    if (!is_raw && magic && memcmp(magic, "GIF8", 4) == 0)
        IK_TRY(ik_input_make_seekable(input, error));
    decoding->if_unreadable = ik_describe_unreadable(input);
    decoding->needs_seeking = ik_has_index_at_end(input);
    int result = ik_demuxer_open(&decoding->demuxer, input, &decoding->decoder);
    if (!is_raw && !input->reading.is_live && ik_is_cut_off(input, decoding->demuxer.stream))
        return ik_refuse_as_cut_off(input, error);
    return result < 0 ? explain(decoding, result, error) : ICEKEYS_OK;
}

static void close_decoding(void *state)
{
    struct decoding *decoding = state;
    avcodec_free_context(&decoding->decoder);
    ik_catch_up_release(&decoding->catch_up);
    ik_demuxer_close(&decoding->demuxer);
    av_packet_free(&decoding->packet);
}

const struct ik_source ik_ffmpeg_source = {.size = sizeof(struct decoding),
                                           .open = open_decoding,
                                           .next = next_picture,
                                           .close = close_decoding};

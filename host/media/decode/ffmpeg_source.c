// Decodes video, and most formats of picture, with FFmpeg.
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
    uint64_t count;
    struct ik_timeline timeline;
};

static bool has_sound(const AVFormatContext *format)
{
    for (unsigned i = 0; format && i < format->nb_streams; i++)
        if (format->streams[i]->codecpar->codec_type == AVMEDIA_TYPE_AUDIO)
            return true;
    return false;
}

static icekeys_status explain(const struct decoding *decoding, int problem, struct ik_error *error)
{
    const struct ik_demuxer *demuxer = &decoding->demuxer;
    const struct ik_input *input = demuxer->input;
    if (input->read_error)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s", input->name,
                       strerror(input->read_error));
    if (problem == AVERROR(EFBIG) || demuxer->too_large)
        return ik_refuse_as_too_large(input, error);
    if (!demuxer->stream && !decoding->decoder && has_sound(demuxer->format))
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s has sound but no picture: give a video",
                       input->name);
    if (!demuxer->stream && !decoding->decoder)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s is %s", input->name, decoding->if_unreadable);
    if (decoding->count == 0 && !demuxer->format && input->has_ended)
        return ik_refuse_as_cut_off(input, error);
    if (decoding->count > 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE,
                       "frame %llu of %s cannot be decoded: save or copy it again",
                       (unsigned long long)decoding->count + 1, input->name);
    return ik_refuse_as_undecodable(
        input, demuxer->stream ? avcodec_get_name(demuxer->stream->codecpar->codec_id) : "Netpbm",
        error);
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

// FFmpeg's versions differ on a GIF frame with a very short delay, so GIFs are timed here.
static void take_gif_timing(struct decoding *decoding, struct ik_picture *picture)
{
    picture->start_us = decoding->timeline.end_us;
    picture->duration_us = ik_duration_as_in_browser_us(decoding->demuxer.gif.delay_ms);
    decoding->timeline.end_us += picture->duration_us;
}

static bool is_footage(const AVFormatContext *format)
{
    const char *name = format ? format->iformat->name : "";
    return !strstr(name, "_pipe") && strcmp(name, "gif") != 0 && strcmp(name, "apng") != 0;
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

    AVFrame *frame = picture->frame;
    picture->is_footage = is_footage(demuxer->format);
    picture->timed = demuxer->stream != NULL;
    bool is_gif = decoding->decoder->codec_id == AV_CODEC_ID_GIF;
    if (is_gif && !picture->is_footage)
        take_gif_timing(decoding, picture);
    else if (demuxer->stream)
        ik_timeline_place(&decoding->timeline, demuxer->format, demuxer->stream, picture);
    if (demuxer->stream)
        frame->sample_aspect_ratio =
            av_guess_sample_aspect_ratio(demuxer->format, demuxer->stream, frame);
    int stated = ik_stated_orientation(frame, demuxer->stream);
    picture->orientation = stated ? stated : FFMAX(demuxer->png_orientation, 1);
    picture->is_part = is_gif && ik_gif_is_part(&demuxer->gif);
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
    if (magic && memcmp(magic, "GIF8", 4) == 0)
        IK_TRY(ik_input_make_seekable(input, error));
    decoding->if_unreadable = ik_describe_unreadable(input);
    int result = ik_demuxer_open(&decoding->demuxer, input, &decoding->decoder);
    if (ik_is_cut_off(input, decoding->demuxer.stream))
        return ik_refuse_as_cut_off(input, error);
    return result < 0 ? explain(decoding, result, error) : ICEKEYS_OK;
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

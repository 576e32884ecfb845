#include "media/decode/demuxer.h"

#include "base/threads.h"
#include "media/decode/netpbm.h"
#include "media/decode/orientation.h"
#include "media/decode/signature.h"

#include <ctype.h>
#include <libavutil/opt.h>

enum { IO_BUFFER = 32768, FEWEST_PIXELS_FOR_THREADS = 640 * 360 };

static int read_input(void *input, uint8_t *bytes, int count)
{
    size_t got = ik_input_read(input, bytes, (size_t)count);
    return got > 0 ? (int)got : AVERROR_EOF;
}

static int64_t seek_input(void *input, int64_t offset, int whence)
{
    return whence & AVSEEK_SIZE ? ik_input_size(input)
                                : ik_input_seek(input, offset, whence & ~AVSEEK_FORCE);
}

// Names the format where its signature is enough. FFmpeg's probe reads ahead, so a live stream of
// small frames would show nothing until many had arrived.
static const AVInputFormat *known_format(struct ik_input *input)
{
    const uint8_t *magic = ik_input_peek(input, 9);
    if (magic && memcmp(magic, "YUV4MPEG2", 9) == 0)
        return av_find_input_format("yuv4mpegpipe");
    // FFmpeg's probe knows plain Netpbm only with a line end after the P1, and XBM only with no
    // comment in front.
    if (magic && magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '3' && isspace(magic[2]))
        return av_find_input_format("ppm_pipe");
    return ik_file_kind_of(input) == IK_XBM ? av_find_input_format("xbm_pipe") : NULL;
}

static int open_format(struct ik_demuxer *demuxer)
{
    struct ik_input *input = demuxer->input;
    const AVInputFormat *known = known_format(input);
    uint8_t *buffer = av_malloc(IO_BUFFER);
    if (buffer)
        demuxer->io = avio_alloc_context(buffer, IO_BUFFER, 0, input, read_input, NULL,
                                         input->seekable ? seek_input : NULL);
    if (!demuxer->io)
        av_free(buffer);
    else
        demuxer->format = avformat_alloc_context();
    if (!demuxer->format)
        return AVERROR(ENOMEM);
    demuxer->format->pb = demuxer->io;

    // A playlist must not make FFmpeg open other files, or the network.
    int result = av_opt_set(demuxer->format, "protocol_whitelist", "none", 0);
    if (result >= 0)
        result = avformat_open_input(&demuxer->format, "", known, NULL);
    if (result >= 0 && demuxer->format->ctx_flags & AVFMTCTX_NOHEADER &&
        demuxer->format->nb_streams == 0)
        result = avformat_find_stream_info(demuxer->format, NULL);
    return result;
}

static int choose_stream(struct ik_demuxer *demuxer)
{
    int index = av_find_best_stream(demuxer->format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    if (index < 0)
        return index;
    demuxer->stream = demuxer->format->streams[index];
    return 0;
}

// FFmpeg sizes the packets of a picture file by the file's length, which a pipe does not have. So
// we set the size: small parts where a parser can find the frames, and otherwise the whole file.
static void size_packets(struct ik_demuxer *demuxer)
{
    enum { PART_BYTES = 4096, WHOLE_BYTES = 64 << 20 };
    if (demuxer->input->seekable || !strstr(demuxer->format->iformat->name, "_pipe"))
        return;
    AVCodecParserContext *parser = av_parser_init((int)demuxer->stream->codecpar->codec_id);
    av_opt_set_int(demuxer->format, "frame_size", parser ? PART_BYTES : WHOLE_BYTES,
                   AV_OPT_SEARCH_CHILDREN);
    av_parser_close(parser);
}

static int get_bounded_buffer(AVCodecContext *decoder, AVFrame *frame, int flags)
{
    struct ik_demuxer *demuxer = decoder->opaque;
    demuxer->too_large = !ik_may_decode((int64_t)decoder->width * decoder->height);
    return demuxer->too_large ? AVERROR(EFBIG) : avcodec_default_get_buffer2(decoder, frame, flags);
}

// Large video is decoded on every core. For a file, the threads also work several frames ahead.
// They do not for a pipe, because that would delay each frame of a live stream.
static int open_with_threads(const struct ik_demuxer *demuxer, AVCodecContext *decoder)
{
    int64_t pixels = (int64_t)decoder->width * decoder->height;
    if (pixels >= FEWEST_PIXELS_FOR_THREADS && ik_may_decode(pixels)) {
        decoder->thread_count = 0;
        decoder->thread_type = FF_THREAD_SLICE | (demuxer->input->seekable ? FF_THREAD_FRAME : 0);
        // With a custom allocator, FFmpeg 5 makes its threads wait for the calling thread.
        decoder->get_buffer2 = avcodec_default_get_buffer2;
        decoder->max_pixels = IK_MOST_PIXELS;
    }

    sigset_t before = ik_block_signals();
    int result = avcodec_open2(decoder, NULL, NULL);
    ik_restore_signals(&before);
    return result;
}

// WebM stores transparency as side data, which only the libvpx decoders read.
static const AVCodec *choose_decoder(enum AVCodecID id, const AVStream *stream)
{
    const AVDictionaryEntry *alpha =
        stream ? av_dict_get(stream->metadata, "alpha_mode", NULL, 0) : NULL;
    if (alpha && strcmp(alpha->value, "1") == 0 && (id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9))
        return avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9");
    return avcodec_find_decoder(id);
}

static int open_decoder(struct ik_demuxer *demuxer, enum AVCodecID id, AVCodecContext **decoder)
{
    const AVStream *stream = demuxer->stream;
    const AVCodec *codec = choose_decoder(id, stream);
    if (!codec)
        return AVERROR_DECODER_NOT_FOUND;
    *decoder = avcodec_alloc_context3(codec);
    if (!*decoder)
        return AVERROR(ENOMEM);
    if (stream) {
        int result = avcodec_parameters_to_context(*decoder, stream->codecpar);
        if (result < 0)
            return result;
        (*decoder)->pkt_timebase = stream->time_base;
    }
    (*decoder)->opaque = demuxer;
    (*decoder)->get_buffer2 = get_bounded_buffer;
    // Otherwise the missing part of a JPEG would silently be grey.
    if (id == AV_CODEC_ID_MJPEG)
        (*decoder)->err_recognition = AV_EF_EXPLODE;
    return open_with_threads(demuxer, *decoder);
}

int ik_demuxer_open(struct ik_demuxer *demuxer, struct ik_input *input, AVCodecContext **decoder)
{
    *demuxer = (struct ik_demuxer){.input = input};
    enum AVCodecID netpbm = ik_netpbm_codec(input);
    if (netpbm != AV_CODEC_ID_NONE)
        return open_decoder(demuxer, netpbm, decoder);

    int result = open_format(demuxer);
    if (result >= 0)
        result = choose_stream(demuxer);
    if (result < 0)
        return result;
    size_packets(demuxer);
    return open_decoder(demuxer, demuxer->stream->codecpar->codec_id, decoder);
}

int ik_demuxer_read(struct ik_demuxer *demuxer, AVPacket *packet)
{
    if (!demuxer->format)
        return ik_netpbm_read(demuxer->input, packet);
    for (;;) {
        int result = av_read_frame(demuxer->format, packet);
        enum AVCodecID codec = demuxer->stream->codecpar->codec_id;
        if (result >= 0 && codec == AV_CODEC_ID_GIF)
            ik_gif_prepare(&demuxer->gif, packet);
        if (result >= 0 && codec == AV_CODEC_ID_PNG)
            demuxer->png_orientation = ik_png_orientation(packet);
        if (result < 0 || packet->stream_index == demuxer->stream->index)
            return result;
        av_packet_unref(packet);
    }
}

void ik_demuxer_close(struct ik_demuxer *demuxer)
{
    avformat_close_input(&demuxer->format);
    if (demuxer->io)
        av_freep(&demuxer->io->buffer);
    avio_context_free(&demuxer->io);
    demuxer->stream = NULL;
}

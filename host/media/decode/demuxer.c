#include "media/decode/demuxer.h"

#include "base/threads.h"
#include "media/decode/netpbm.h"
#include "media/decode/network.h"
#include "media/decode/orientation.h"
#include "media/decode/probe.h"

#include <libavutil/imgutils.h>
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

// If `known` is NULL, FFmpeg probes for the format.
static int open_format(struct ik_demuxer *demuxer, const AVInputFormat *known)
{
    struct ik_input *input = demuxer->input;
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
    return result < 0 ? result : avformat_open_input(&demuxer->format, "", known, NULL);
}

bool ik_demuxer_is(const struct ik_demuxer *demuxer, const char *format_name)
{
    return demuxer->format && strcmp(demuxer->format->iformat->name, format_name) == 0;
}

// FFmpeg's search for the streams takes seconds of a pipe, and they would all be delay. The first
// packet of video tells enough.
static int await_video(struct ik_demuxer *demuxer)
{
    enum { MOST_OTHER_PACKETS = 2000 };
    AVPacket *packet = demuxer->first_packet = av_packet_alloc();
    int result = packet ? 0 : AVERROR(ENOMEM);
    for (int count = 0; result >= 0 && count < MOST_OTHER_PACKETS; count++) {
        result = av_read_frame(demuxer->format, packet);
        if (result >= 0 && demuxer->format->streams[packet->stream_index]->codecpar->codec_type ==
                               AVMEDIA_TYPE_VIDEO)
            return packet->stream_index;
        av_packet_unref(packet);
    }
    return result < 0 ? result : AVERROR_STREAM_NOT_FOUND;
}

static int choose_stream(struct ik_demuxer *demuxer)
{
    AVFormatContext *format = demuxer->format;
    int index = av_find_best_stream(format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    if (index < 0 && format->ctx_flags & AVFMTCTX_NOHEADER) {
        if (!demuxer->input->seekable)
            index = await_video(demuxer);
        else if ((index = avformat_find_stream_info(format, NULL)) >= 0)
            index = av_find_best_stream(format, AVMEDIA_TYPE_VIDEO, -1, -1, NULL, 0);
    }
    if (index < 0)
        return index;
    demuxer->stream = format->streams[index];
    demuxer->codec = demuxer->stream->codecpar->codec_id;
    // While FFmpeg probes a stream of sound or data, it holds the video back too.
    for (unsigned i = 0; i < format->nb_streams && !demuxer->input->seekable; i++)
        format->streams[i]->discard = (int)i == index ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    return 0;
}

// A transport stream shows the end of a frame only by the start of the next, and FFmpeg's parser
// would wait for a further one. Encoders put each frame in a packet of its own, so a live stream
// needs no parser until a packet proves otherwise.
static void bypass_parser(struct ik_demuxer *demuxer)
{
    enum { LARGEST_FRAME_BYTES = 8 << 20 };
    if (!demuxer->input->reading.is_live || !ik_demuxer_is(demuxer, "mpegts"))
        return;
    demuxer->format->flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
    av_opt_set_int(demuxer->format, "max_packet_size", LARGEST_FRAME_BYTES, AV_OPT_SEARCH_CHILDREN);
}

static void restore_parser_if_needed(struct ik_demuxer *demuxer, const AVPacket *packet)
{
    bool starts_frame =
        packet->pts != AV_NOPTS_VALUE && packet->size > 2 && !packet->data[0] && !packet->data[1];
    if (!starts_frame)
        demuxer->format->flags &= ~(AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN);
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
    bool is_file = demuxer->input->seekable && !demuxer->input->reading.is_live;
    if (pixels >= FEWEST_PIXELS_FOR_THREADS && ik_may_decode(pixels)) {
        decoder->thread_count = 0;
        decoder->thread_type = FF_THREAD_SLICE | (is_file ? FF_THREAD_FRAME : 0);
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

static int open_decoder(struct ik_demuxer *demuxer, AVCodecContext **decoder)
{
    const AVStream *stream = demuxer->stream;
    const struct ik_reading *reading = &demuxer->input->reading;
    const AVCodec *codec = choose_decoder(demuxer->codec, stream);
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
    } else if (demuxer->codec == AV_CODEC_ID_RAWVIDEO) {
        (*decoder)->width = reading->raw_width;
        (*decoder)->height = reading->raw_height;
        (*decoder)->pix_fmt = reading->raw_format;
    }
    (*decoder)->opaque = demuxer;
    (*decoder)->get_buffer2 = get_bounded_buffer;
    // Otherwise the missing part of a JPEG would silently be grey.
    if (demuxer->codec == AV_CODEC_ID_MJPEG)
        (*decoder)->err_recognition = AV_EF_EXPLODE;
    return open_with_threads(demuxer, *decoder);
}

// Where FFmpeg reads the network itself, its errors are the input's.
static int note_if_from_network(struct ik_demuxer *demuxer, int result)
{
    if (result < 0 && !demuxer->io && demuxer->input->url)
        ik_input_note_network_error(demuxer->input, result);
    return result;
}

static int find_video(struct ik_demuxer *demuxer)
{
    struct ik_input *input = demuxer->input;
    int result = 0;
    if (input->url && ik_url_delivers_packets(input->url)) {
        result = ik_url_open_packets(input->url, &input->interrupt, &demuxer->format);
        input->has_duration = result >= 0 && demuxer->format->duration > 0;
    } else if (input->reading.raw_width > 0) {
        demuxer->codec = AV_CODEC_ID_RAWVIDEO;
        return 0;
    } else {
        const struct ik_stream_format found = ik_probe(input);
        if ((demuxer->codec = found.pictures) != AV_CODEC_ID_NONE)
            return 0;
        result = open_format(demuxer, found.container);
    }
    if (result < 0)
        return result;
    bypass_parser(demuxer);
    if ((result = choose_stream(demuxer)) >= 0)
        size_packets(demuxer);
    return result;
}

int ik_demuxer_open(struct ik_demuxer *demuxer, struct ik_input *input, AVCodecContext **decoder)
{
    *demuxer = (struct ik_demuxer){.input = input};
    int result = note_if_from_network(demuxer, find_video(demuxer));
    return result < 0 ? result : open_decoder(demuxer, decoder);
}

static int read_raw_frame(struct ik_input *input, AVPacket *packet)
{
    const struct ik_reading *raw = &input->reading;
    if (!ik_input_peek(input, 1))
        return AVERROR_EOF;
    if (!ik_may_decode((int64_t)raw->raw_width * raw->raw_height))
        return AVERROR(EFBIG);
    int result = av_new_packet(
        packet, av_image_get_buffer_size(raw->raw_format, raw->raw_width, raw->raw_height, 1));
    if (result < 0)
        return result;
    return ik_input_read_exactly(input, packet->data, (size_t)packet->size) ? 0
                                                                            : AVERROR_INVALIDDATA;
}

// FFmpeg cannot find the next frame of a y4m stream once it has lost its place.
static void skip_to_y4m_frame(AVIOContext *io)
{
    static const char header[] = "FRAME\n";
    for (size_t matched = 0; header[matched] && !avio_feof(io);) {
        int byte = avio_r8(io);
        matched = byte == header[matched] ? matched + 1 : byte == header[0];
    }
    avio_seek(io, -(int64_t)strlen(header), SEEK_CUR);
}

static int read_from_container(struct ik_demuxer *demuxer, AVPacket *packet)
{
    if (demuxer->first_packet) {
        av_packet_move_ref(packet, demuxer->first_packet);
        av_packet_free(&demuxer->first_packet);
        return 0;
    }
    int result = 0;
    while ((result = av_read_frame(demuxer->format, packet)) >= 0 &&
           packet->stream_index != demuxer->stream->index)
        av_packet_unref(packet);
    if (result >= 0)
        restore_parser_if_needed(demuxer, packet);
    else if (result == AVERROR_INVALIDDATA && demuxer->input->reading.is_live &&
             ik_demuxer_is(demuxer, "yuv4mpegpipe"))
        skip_to_y4m_frame(demuxer->io);
    return result == AVERROR_INVALIDDATA || result == AVERROR_EOF
               ? result
               : note_if_from_network(demuxer, result);
}

int ik_demuxer_read(struct ik_demuxer *demuxer, AVPacket *packet)
{
    int result = 0;
    if (demuxer->format)
        result = read_from_container(demuxer, packet);
    else if (demuxer->codec == AV_CODEC_ID_RAWVIDEO)
        result = read_raw_frame(demuxer->input, packet);
    else if (demuxer->codec == AV_CODEC_ID_PPM)
        result = ik_netpbm_read(demuxer->input, packet);
    else
        result = ik_splitter_read(&demuxer->splitter, demuxer->input, demuxer->codec, packet);
    if (result >= 0 && demuxer->codec == AV_CODEC_ID_GIF)
        ik_gif_prepare(&demuxer->gif, packet);
    if (result >= 0 && demuxer->codec == AV_CODEC_ID_PNG)
        demuxer->png_orientation = ik_png_orientation(packet);
    return result;
}

int64_t ik_demuxer_offset(const struct ik_demuxer *demuxer)
{
    return demuxer->io ? avio_tell(demuxer->io)
                       : ik_input_offset(demuxer->input) - (int64_t)demuxer->splitter.count;
}

void ik_demuxer_close(struct ik_demuxer *demuxer)
{
    av_packet_free(&demuxer->first_packet);
    ik_splitter_release(&demuxer->splitter);
    avformat_close_input(&demuxer->format);
    if (demuxer->io)
        av_freep(&demuxer->io->buffer);
    avio_context_free(&demuxer->io);
    demuxer->stream = NULL;
}

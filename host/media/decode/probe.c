#include "media/decode/probe.h"

#include "base/util.h"
#include "media/decode/netpbm.h"
#include "media/decode/signature.h"
#include "media/decode/splitter.h"

#include <ctype.h>
#include <libavutil/intreadwrite.h>

enum { TS_PACKET_BYTES = 188, TS_SYNC = 0x47, TS_PACKETS_TO_BE_SURE = 4 };
// This many bytes show a transport stream, wherever it was joined.
enum { TS_PROBE_BYTES = TS_PACKET_BYTES * TS_PACKETS_TO_BE_SURE };
enum { FFMPEG_PROBE_BYTES = 2048, LONGEST_START_BYTES = 16, MOST_SKIPPED_BYTES = 32 << 20 };

#define STARTS_WITH(bytes, literal) (memcmp(bytes, literal, sizeof(literal) - 1) == 0)

static struct ik_stream_format pictures(enum AVCodecID codec)
{
    return (struct ik_stream_format){.pictures = codec};
}

static struct ik_stream_format container(const char *name)
{
    return (struct ik_stream_format){.container = av_find_input_format(name)};
}

static bool is_known(struct ik_stream_format format)
{
    return format.pictures != AV_CODEC_ID_NONE || format.container;
}

// FFmpeg's probe knows plain Netpbm only with a line end after the P1, and XBM only with no comment
// in front.
static struct ik_stream_format probe_file(struct ik_input *input)
{
    if (ik_netpbm_codec(input) != AV_CODEC_ID_NONE)
        return pictures(AV_CODEC_ID_PPM);
    const uint8_t *magic = ik_input_peek(input, 3);
    if (magic && magic[0] == 'P' && magic[1] >= '1' && magic[1] <= '3' && isspace(magic[2]))
        return container("ppm_pipe");
    return ik_file_kind_of(input) == IK_XBM ? container("xbm_pipe") : pictures(AV_CODEC_ID_NONE);
}

// An animated PNG announces itself before its first pixels, and needs FFmpeg's demuxer.
static bool is_plain_png(struct ik_input *input)
{
    for (size_t at = strlen(IK_PNG_START); at + 8 <= sizeof input->buffer;) {
        const uint8_t *bytes = ik_input_peek(input, at + 8);
        if (!bytes || STARTS_WITH(bytes + at + 4, "acTL"))
            return false;
        if (STARTS_WITH(bytes + at + 4, "IDAT"))
            return true;
        at += 12 + (size_t)AV_RB32(bytes + at);
    }
    return false;
}

static bool is_transport_stream(const uint8_t *bytes, size_t count)
{
    for (size_t first = 0; first < TS_PACKET_BYTES; first++) {
        size_t found = 0;
        // A packet has a payload, an adaptation field or both, which plain grey pixels do not.
        for (size_t at = first; at + 3 < count && bytes[at] == TS_SYNC && bytes[at + 3] & 0x30;
             at += TS_PACKET_BYTES)
            found++;
        if (found >= TS_PACKETS_TO_BE_SURE && first + found * TS_PACKET_BYTES + 3 >= count)
            return true;
    }
    return false;
}

static struct ik_stream_format probe_start(const uint8_t *bytes, size_t count)
{
    const uint8_t *boundary = bytes + (STARTS_WITH(bytes, "\r\n") ? 2 : 0);
    if (STARTS_WITH(bytes, IK_JPEG_START) ||
        (STARTS_WITH(boundary, "--") && memmem(bytes, count, "image/jpeg", 10)))
        return pictures(AV_CODEC_ID_MJPEG);

    uint8_t padded[FFMPEG_PROBE_BYTES + AVPROBE_PADDING_SIZE] = {0};
    size_t used = IK_MIN(count, FFMPEG_PROBE_BYTES);
    int score = AVPROBE_SCORE_EXTENSION - 1;
    AVProbeData data = {"", memcpy(padded, bytes, used), (int)used, NULL};
    const AVInputFormat *format = av_probe_input_format2(&data, 1, &score);
    return !format && is_transport_stream(bytes, count)
               ? container("mpegts")
               : (struct ik_stream_format){.container = format};
}

static bool starts_netpbm(const uint8_t *bytes)
{
    size_t at = 3;
    while (at < 8 && isdigit(bytes[at]))
        at++;
    return bytes[0] == 'P' && bytes[1] >= '4' && bytes[1] <= '6' && bytes[2] == '\n' && at > 3 &&
           bytes[at] == ' ' && isdigit(bytes[at + 1]);
}

// Recognises a place from which a stream can be decoded, by LONGEST_START_BYTES. Each test is long
// enough that coded video does not pass it by chance.
static struct ik_stream_format probe_entry_point(const uint8_t *bytes)
{
    enum { H264_SEQUENCE_HEADER = 7 };
    static const uint8_t h264_profiles[] = {66, 77, 88, 100, 110, 122, 244};
    if (STARTS_WITH(bytes, IK_JPEG_START) && bytes[3] >= 0xC0 &&
        (bytes[4] == 0 || STARTS_WITH(bytes + 6, "Exif")) && bytes[5] > 2)
        return pictures(AV_CODEC_ID_MJPEG);
    if (STARTS_WITH(bytes, IK_PNG_START))
        return pictures(AV_CODEC_ID_PNG);
    if (starts_netpbm(bytes))
        return pictures(AV_CODEC_ID_PPM);
    if (STARTS_WITH(bytes, "\0\0\1\xBA"))
        return container("mpeg");
    if (STARTS_WITH(bytes, "\0\0\1\xB3"))
        return container("mpegvideo");
    if (STARTS_WITH(bytes, "\0\0\1\xB0"))
        return container("m4v");
    if (STARTS_WITH(bytes, "\0\0\1\x40\x01\x0C"))
        return container("hevc");
    if (STARTS_WITH(bytes, "\0\0\0\1") && (bytes[4] & 0x9F) == H264_SEQUENCE_HEADER &&
        memchr(h264_profiles, bytes[5], sizeof h264_profiles))
        return container("h264");
    return pictures(AV_CODEC_ID_NONE);
}

static struct ik_stream_format skip_to_entry_point(struct ik_input *input)
{
    const uint8_t *bytes = NULL;
    for (int skipped = 0;
         skipped < MOST_SKIPPED_BYTES && (bytes = ik_input_peek(input, LONGEST_START_BYTES));
         skipped++, input->next++) {
        struct ik_stream_format format = probe_entry_point(bytes);
        if (is_known(format))
            return format;
    }
    return pictures(AV_CODEC_ID_NONE);
}

struct ik_stream_format ik_probe(struct ik_input *input)
{
    struct ik_stream_format format = probe_file(input);
    if (is_known(format) || (input->seekable && !input->reading.is_live))
        return format;

    const uint8_t *bytes = ik_input_peek(input, LONGEST_START_BYTES);
    if (bytes && STARTS_WITH(bytes, IK_PNG_START))
        return pictures(is_plain_png(input) ? AV_CODEC_ID_PNG : AV_CODEC_ID_NONE);
    for (size_t count = 0; bytes; bytes = ik_input_peek(input, count + 1)) {
        count = input->end - input->next;
        format = probe_start(bytes, count);
        if (is_known(format))
            return format;
        if (count >= (input->reading.is_live ? 2 * TS_PROBE_BYTES : FFMPEG_PROBE_BYTES))
            break;
    }
    return input->reading.is_live ? skip_to_entry_point(input) : format;
}

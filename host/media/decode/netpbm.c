#include "media/decode/netpbm.h"

#include <ctype.h>
#include <libavutil/intreadwrite.h>
#include <stdio.h>

enum AVCodecID ik_netpbm_codec(struct ik_input *input)
{
    const uint8_t *magic = ik_input_peek(input, 3);
    bool is_binary = magic && magic[0] == 'P' && magic[1] >= '4' && magic[1] <= '7' &&
                     (isspace(magic[2]) || magic[2] == '#');
    // The PPM decoder reads P4 to P7 alike, so a stream may change from one to another.
    return is_binary ? AV_CODEC_ID_PPM : AV_CODEC_ID_NONE;
}

static int next_byte(struct ik_input *input)
{
    uint8_t byte = 0;
    return ik_input_read(input, &byte, 1) ? byte : EOF;
}

// A comment counts as the line end that closes it.
static int next_header_byte(struct ik_input *input)
{
    int byte = next_byte(input);
    if (byte == '#')
        while (byte != '\n' && byte != '\r' && byte != EOF)
            byte = next_byte(input);
    return byte;
}

// Reads a number and the one blank after it. Returns 0 if there is no valid number.
static int64_t read_number(struct ik_input *input)
{
    int byte = next_header_byte(input);
    while (isspace(byte))
        byte = next_header_byte(input);
    int64_t number = 0;
    for (; isdigit(byte) && number < INT32_MAX / 10; byte = next_header_byte(input))
        number = 10 * number + (byte - '0');
    return isspace(byte) ? number : 0;
}

static int full_range_of(int64_t top)
{
    return top > UINT8_MAX ? UINT16_MAX : UINT8_MAX;
}

// Scales samples whose maximum is `top` to the full 8 or 16 bits. FFmpeg's own scaling overflows,
// and turns white into black.
static void widen_samples(uint8_t *samples, size_t length, uint32_t top)
{
    uint32_t full = (uint32_t)full_range_of(top);
    for (size_t at = 0, step = top > UINT8_MAX ? 2 : 1; at < length && top != full; at += step) {
        uint32_t sample = step == 2 ? AV_RB16(samples + at) : samples[at];
        sample = (FFMIN(sample, top) * full + top / 2) / top;
        samples[at] = (uint8_t)(sample >> 8);
        samples[at + step - 1] = (uint8_t)sample;
    }
}

// Makes a packet of `header` and the widened samples. The header must state their new maximum.
static int read_body(struct ik_input *input, AVPacket *packet, const char *header, int64_t samples,
                     int64_t top)
{
    int64_t length = samples * (top > UINT8_MAX ? 2 : 1);
    size_t start = strlen(header);
    int result = av_new_packet(packet, (int)start + (int)length);
    if (result < 0)
        return result;
    memcpy(packet->data, header, start);
    if (!ik_input_read_exactly(input, packet->data + start, (size_t)length))
        return AVERROR_INVALIDDATA;
    widen_samples(packet->data + start, (size_t)length, (uint32_t)top);
    return 0;
}

// A PAM header has named fields. FFmpeg requires a TUPLTYPE, but uses only DEPTH.
static int read_pam(struct ik_input *input, AVPacket *packet)
{
    static const char *const names[] = {"WIDTH", "HEIGHT", "DEPTH", "MAXVAL"};
    enum { WIDTH, HEIGHT, DEPTH, TOP, FIELDS };
    int64_t numbers[FIELDS] = {0};
    for (char word[32] = ""; strcmp(word, "ENDHDR") != 0;) {
        size_t length = 0;
        for (int byte; !isspace(byte = next_header_byte(input)); word[length++] = (char)byte)
            if (byte == EOF || length == sizeof word - 1)
                return AVERROR_INVALIDDATA;
        word[length] = '\0';
        for (size_t i = 0; i < FIELDS; i++)
            numbers[i] = strcmp(word, names[i]) == 0 ? read_number(input) : numbers[i];
    }
    if (numbers[DEPTH] > 4 || numbers[TOP] == 0 || numbers[TOP] > UINT16_MAX)
        return AVERROR_INVALIDDATA;
    if (!ik_may_decode(numbers[WIDTH] * numbers[HEIGHT]))
        return AVERROR(EFBIG);

    char header[128];
    snprintf(header, sizeof header,
             "P7\nWIDTH %d\nHEIGHT %d\nDEPTH %d\nMAXVAL %d\nTUPLTYPE ANY\nENDHDR\n",
             (int)numbers[WIDTH], (int)numbers[HEIGHT], (int)numbers[DEPTH],
             full_range_of(numbers[TOP]));
    return read_body(input, packet, header, numbers[WIDTH] * numbers[HEIGHT] * numbers[DEPTH],
                     numbers[TOP]);
}

int ik_netpbm_read(struct ik_input *input, AVPacket *packet)
{
    for (const uint8_t *next; (next = ik_input_peek(input, 1)) && isspace(*next);)
        next_byte(input);
    if (!ik_input_peek(input, 1))
        return AVERROR_EOF;
    if (ik_netpbm_codec(input) == AV_CODEC_ID_NONE) {
        while (input->reading.is_live && ik_netpbm_codec(input) == AV_CODEC_ID_NONE &&
               next_byte(input) != EOF) {
        }
        return AVERROR_INVALIDDATA;
    }

    next_byte(input);
    int kind = next_byte(input);
    if (kind == '7')
        return read_pam(input, packet);
    int64_t width = read_number(input), height = read_number(input);
    int64_t top = kind == '4' ? 1 : read_number(input);
    if (width == 0 || height == 0 || top == 0 || top > UINT16_MAX)
        return AVERROR_INVALIDDATA;
    if (!ik_may_decode(width * height))
        return AVERROR(EFBIG);

    char header[64];
    int used = snprintf(header, sizeof header, "P%c %d %d\n", kind, (int)width, (int)height);
    if (kind == '4')
        return read_body(input, packet, header, (width + 7) / 8 * height, UINT8_MAX);
    snprintf(header + used, sizeof header - (size_t)used, "%d\n", full_range_of(top));
    return read_body(input, packet, header, width * height * (kind == '6' ? 3 : 1), top);
}

#include "media/decode/splitter.h"

#include "base/util.h"

#include <ctype.h>
#include <libavutil/intreadwrite.h>

enum { LARGEST_FRAME_BYTES = 1 << 29 };

enum verdict { INCOMPLETE, COMPLETE, DAMAGED };

// These two walk a frame from `*at`, which they move as far as they have checked. For a complete
// frame, that is its end.
static enum verdict walk_jpeg(const uint8_t *bytes, size_t count, size_t *at)
{
    enum { FIRST_SEGMENT = 0xC0, FIRST_RESTART = 0xD0, START = 0xD8, END = 0xD9 };
    for (*at = IK_MAX(*at, 2); *at + 2 <= count;) {
        uint8_t marker = bytes[*at] == 0xFF ? bytes[*at + 1] : 0;
        if (marker == START || marker == END) {
            *at += 2;
            return marker == END ? COMPLETE : DAMAGED;
        }
        // A segment states its length, and may hold a whole thumbnail. Coded data is searched.
        bool is_segment =
            marker >= FIRST_SEGMENT && marker != 0xFF && (marker < FIRST_RESTART || marker > END);
        if (is_segment && *at + 4 > count)
            break;
        *at += is_segment ? 2 + (size_t)AV_RB16(bytes + *at + 2) : 1;
    }
    return INCOMPLETE;
}

static enum verdict walk_png(const uint8_t *bytes, size_t count, size_t *at)
{
    enum { CHUNK_OVERHEAD = 12 };
    for (*at = IK_MAX(*at, strlen(IK_PNG_START)); *at + CHUNK_OVERHEAD <= count;) {
        const uint8_t *chunk = bytes + *at, *type = chunk + 4;
        if (!isalpha(type[0]) || !isalpha(type[1]) || !isalpha(type[2]) || !isalpha(type[3]) ||
            AV_RB32(chunk) > LARGEST_FRAME_BYTES)
            return DAMAGED;
        *at += CHUNK_OVERHEAD + (size_t)AV_RB32(chunk);
        if (memcmp(type, "IEND", 4) == 0)
            return *at <= count ? COMPLETE : DAMAGED;
    }
    return INCOMPLETE;
}

static void discard(struct ik_splitter *splitter, size_t count)
{
    splitter->count -= count;
    if (count > 0)
        memmove(splitter->bytes, splitter->bytes + count, splitter->count);
}

// Adds what the input has ready, and waits only if it has nothing. Returns how much that was, or
// an FFmpeg error.
static int read_more(struct ik_splitter *splitter, struct ik_input *input)
{
    // Reading little keeps the following frames in the input, where others can see them waiting.
    enum { STEP_BYTES = 512 };
    uint8_t *larger =
        av_fast_realloc(splitter->bytes, &splitter->room, splitter->count + STEP_BYTES);
    if (!larger)
        return AVERROR(ENOMEM);
    splitter->bytes = larger;
    size_t count = ik_input_read(input, larger + splitter->count, STEP_BYTES);
    splitter->count += count;
    return count > 0 ? (int)count : AVERROR_EOF;
}

static int skip_to(struct ik_splitter *splitter, struct ik_input *input, const char *start)
{
    for (size_t length = strlen(start);;) {
        const uint8_t *found =
            splitter->count > 0 ? memmem(splitter->bytes, splitter->count, start, length) : NULL;
        discard(splitter, found ? (size_t)(found - splitter->bytes)
                                : splitter->count - IK_MIN(splitter->count, length));
        int result = found ? 0 : read_more(splitter, input);
        if (result <= 0)
            return result;
    }
}

int ik_splitter_read(struct ik_splitter *splitter, struct ik_input *input, enum AVCodecID codec,
                     AVPacket *packet)
{
    bool is_png = codec == AV_CODEC_ID_PNG;
    int result = skip_to(splitter, input, is_png ? IK_PNG_START : IK_JPEG_START);
    if (result < 0)
        return result;

    size_t end = 0;
    enum verdict verdict = INCOMPLETE;
    while (result >= 0 && splitter->count <= LARGEST_FRAME_BYTES &&
           (verdict = (is_png ? walk_png : walk_jpeg)(splitter->bytes, splitter->count, &end)) ==
               INCOMPLETE)
        result = read_more(splitter, input);
    // A last picture that lacks only its closing marker can still be decoded.
    if (result == AVERROR_EOF &&
        !memmem(splitter->bytes + 1, splitter->count - 1, IK_PNG_START, strlen(IK_PNG_START))) {
        verdict = COMPLETE;
        end = splitter->count;
    }
    // The next frame may begin anywhere within a damaged one.
    if (verdict != COMPLETE) {
        discard(splitter, 1);
        return result == AVERROR(ENOMEM) ? result : AVERROR_INVALIDDATA;
    }
    if ((result = av_new_packet(packet, (int)end)) >= 0)
        memcpy(packet->data, splitter->bytes, end);
    // Otherwise FFmpeg would add a PNG to the one before, as an old video codec does.
    packet->flags = AV_PKT_FLAG_KEY;
    discard(splitter, end);
    return result;
}

void ik_splitter_release(struct ik_splitter *splitter)
{
    av_freep(&splitter->bytes);
    *splitter = (struct ik_splitter){0};
}

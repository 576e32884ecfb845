#include "media/decode/cut_off.h"

#include "base/util.h"

#include <unistd.h>

// Some programs state a BMP's size with a header or padding that they do not write.
enum { BMP_SIZE_SLACK = 64 };

static bool tail_has(const struct ik_input *input, int64_t size, size_t within, const char *ending,
                     size_t length)
{
    uint8_t tail[4096];
    off_t from = IK_MAX(0, size - (off_t)within);
    ssize_t count = pread(input->descriptor, tail, IK_MIN(within, sizeof tail), from);
    return count > 0 && memmem(tail, (size_t)count, ending, length);
}

// A Matroska segment states its length, unless it was written as a stream.
static int64_t matroska_end(const uint8_t *head, size_t count)
{
    const uint8_t *segment = memmem(head, count - 12, "\x18\x53\x80\x67\x01", 5);
    int64_t length = 0;
    for (size_t i = 5; segment && i < 12; i++)
        length = length << 8 | segment[i];
    return !segment || length == (INT64_C(1) << 56) - 1 ? 0 : segment + 12 - head + length;
}

bool ik_is_cut_off(const struct ik_input *input, AVStream *stream)
{
    uint8_t head[128] = {0};
    int64_t size = ik_input_size(input);
    if (size < 0 || pread(input->descriptor, head, sizeof head, 0) < 8)
        return false;
    if (memcmp(head, "GIF8", 4) == 0)
        return !tail_has(input, size, 64, "\0;", 2);
    if (memcmp(head, "\x89PNG", 4) == 0)
        return !tail_has(input, size, 4096, "IEND", 4);
    if (memcmp(head, "BM", 2) == 0 && ik_load_le32(head + 6) == 0)
        return ik_load_le32(head + 2) > size + BMP_SIZE_SLACK;
    if (memcmp(head, "RIFF", 4) == 0)
        return ik_load_le32(head + 4) != UINT32_MAX && ik_load_le32(head + 4) > size;
    if (memcmp(head, "\x1A\x45\xDF\xA3", 4) == 0)
        return matroska_end(head, sizeof head) > size;

    int entries = stream ? avformat_index_get_entries_count(stream) : 0;
    const AVIndexEntry *last = entries > 0 ? avformat_index_get_entry(stream, entries - 1) : NULL;
    return last && last->pos + last->size > size;
}

icekeys_status ik_refuse_as_cut_off(const struct ik_input *input, struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_FILE, "%s is cut off: save or copy it again", input->name);
}

#include "lib/link/patch.h"

#include "base/util.h"

#include <endian.h>
#include <string.h>

enum { QUARTERS = 4, COMMAND_BYTES = 2 };

static const uint64_t ONES = 0x0101010101010101U;

static uint64_t load(const uint8_t *bytes, size_t count)
{
    uint64_t word = 0;
    memcpy(&word, bytes, count);
    return le64toh(word);
}

// Returns a word of flags: each of its bytes is 1 if that byte of `word` is not 0.
static uint64_t flag_nonzero_bytes(uint64_t word)
{
    const uint64_t low_bits = 0x7F * ONES;
    return (((word & low_bits) + low_bits) | word) >> 7 & ONES;
}

static unsigned count_flags(uint64_t flags)
{
    return (unsigned)(flags * ONES >> 56);
}

// Gathers the eight flags into one bit each.
static uint8_t mask_of(uint64_t flags)
{
    return (uint8_t)(flags * 0x0102040810204080U >> 56);
}

static uint64_t flags_of_quarter(const struct ik_patch *patch, size_t quarter)
{
    return flag_nonzero_bytes(load(patch->changed + 8 * quarter, 8));
}

void ik_patch_compare(struct ik_patch *patch, const uint8_t *before, const uint8_t *after,
                      unsigned length)
{
    *patch = (struct ik_patch){.bytes = 0};
    for (size_t at = 0; at < length; at += 8) {
        uint64_t flags = flag_nonzero_bytes(
            at + 8 <= length ? load(before + at, 8) ^ load(after + at, 8)
                             : load(before + at, length - at) ^ load(after + at, length - at));
        patch->changed[at / 8] = mask_of(flags);
        patch->bytes += count_flags(flags);
    }
    patch->size = patch->bytes > 0 ? COMMAND_BYTES + patch->bytes : 0;
    for (size_t quarter = 0; quarter < QUARTERS; quarter++) {
        unsigned chunks = count_flags(flags_of_quarter(patch, quarter));
        patch->size += chunks + (chunks > 0);
    }
}

// Each byte is written and then kept or not, because a branch on the mask would mostly be
// mispredicted. So one byte beyond the result may be written.
static uint8_t *add_chunk(uint8_t *end, uint8_t mask, const uint8_t *bytes, size_t bytes_left)
{
    uint64_t word = bytes_left >= 8 ? load(bytes, 8) : load(bytes, bytes_left);
    *end++ = mask;
#pragma GCC unroll 8
    for (unsigned i = 0; i < 8; i++) {
        *end = (uint8_t)(word >> 8 * i);
        end += mask >> i & 1;
    }
    return end;
}

void ik_encode_patch(struct ik_encoder *encoder, unsigned key, const struct ik_patch *patch,
                     const uint8_t *after, unsigned length)
{
    struct ik_stream *stream = encoder->stream;
    uint8_t body[QUARTERS + sizeof patch->changed + IK_PICTURE_BYTES + 1], *end = body;
    unsigned quarters = 0;
    for (size_t quarter = 0; quarter < QUARTERS; quarter++) {
        uint8_t chunks = mask_of(flags_of_quarter(patch, quarter));
        if (chunks == 0)
            continue;
        quarters |= 1U << quarter;
        *end++ = chunks;
        for (unsigned left = chunks; left; left &= left - 1) {
            size_t chunk = 8 * quarter + (size_t)__builtin_ctz(left);
            end = add_chunk(end, patch->changed[chunk], after + 8 * chunk, length - 8 * chunk);
        }
    }
    if (quarters == 0)
        return;

    // The window must span the picture, because the buffer editor moves on to the next key after
    // the window's last byte.
    if (stream->window_address != 0 || stream->window_length != length)
        ik_encode_window(encoder, 0, length);
    ik_stream_command(stream, IK_COMMAND_PATCH, quarters << IK_PATCH_QUARTERS | key);
    ik_stream_add_clocks(stream, IK_CLOCKS_A_COMMAND + IK_CLOCKS_A_WRITE * patch->bytes);
    ik_stream_put(stream, body, (size_t)(end - body));
    stream->window_has_moved = true;
}

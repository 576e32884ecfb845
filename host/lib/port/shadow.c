#include "lib/port/shadow.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <stdlib.h>
#include <string.h>

// Sharing pays only for something longer than the commands that it takes.
enum { LEAST_WORTH_SHARING = 16, MOST_KEYS = 256 };

static bool has_back_buffer(const struct ik_shadow *shadow)
{
    return shadow->address < IK_PICTURE_BYTES;
}

bool ik_shadow_init(struct ik_shadow *shadow, unsigned address, unsigned length, unsigned lanes,
                    unsigned rows)
{
    *shadow = (struct ik_shadow){address, length, lanes, rows,
                                 .bytes = calloc((size_t)lanes * rows, length)};
    for (unsigned row = 0; row < rows && has_back_buffer(shadow); row++)
        shadow->stale[row] = (uint16_t)((1U << lanes) - 1);
    return shadow->bytes != NULL;
}

void ik_shadow_release(struct ik_shadow *shadow)
{
    free(shadow->bytes);
    shadow->bytes = NULL;
}

void ik_shadow_resend(struct ik_shadow *shadow)
{
    memcpy(shadow->changed, shadow->known, sizeof shadow->changed);
}

static uint8_t *bytes_of(const struct ik_shadow *shadow, unsigned key)
{
    return shadow->bytes + (size_t)key * shadow->length;
}

static bool has(const struct ik_shadow *shadow, const uint16_t *set, unsigned key)
{
    return set[key / shadow->lanes] >> (key % shadow->lanes) & 1;
}

static void add(const struct ik_shadow *shadow, uint16_t *set, unsigned key)
{
    set[key / shadow->lanes] |= (uint16_t)(1U << (key % shadow->lanes));
}

const uint8_t *ik_shadow_bytes(const struct ik_shadow *shadow, unsigned key)
{
    return has(shadow, shadow->known, key) ? bytes_of(shadow, key) : NULL;
}

void ik_shadow_learn(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes)
{
    if (!has(shadow, shadow->known, key))
        memcpy(bytes_of(shadow, key), bytes, shadow->length);
    add(shadow, shadow->known, key);
}

bool ik_shadow_stage(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes)
{
    if (has(shadow, shadow->known, key) &&
        memcmp(bytes_of(shadow, key), bytes, shadow->length) == 0)
        return false;
    memcpy(bytes_of(shadow, key), bytes, shadow->length);
    add(shadow, shadow->known, key);
    add(shadow, shadow->changed, key);
    return true;
}

bool ik_shadow_is_changed(const struct ik_shadow *shadow, unsigned key)
{
    return has(shadow, shadow->changed, key);
}

size_t ik_shadow_encoded_size(const struct ik_shadow *shadow)
{
    const size_t choosing = 6, copy = choosing + 2, window = 4;
    size_t a_key = choosing + ik_encoded_size(shadow->length) + copy;
    return window + shadow->rows * (copy + shadow->lanes * a_key);
}

// A swap exchanges all buffers, so a key that keeps its bytes needs them in both.
static void copy_stale_keys(const struct ik_shadow *shadow, struct ik_encoder *encoder)
{
    for (unsigned row = 0; row < shadow->rows; row++) {
        unsigned lanes = shadow->stale[row] & ~(unsigned)shadow->changed[row];
        if (lanes == 0)
            continue;
        ik_encode_window(encoder, shadow->address, shadow->length);
        ik_encode_lanes(encoder, row, lanes);
        ik_stream_command(encoder->stream, IK_COMMAND_COPY, row);
    }
}

static uint64_t hash_of(const struct ik_shadow *shadow, unsigned key)
{
    uint64_t hash = 0;
    for (size_t at = 0; at + sizeof hash <= shadow->length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes_of(shadow, key) + at, sizeof word);
        hash = (hash << 7 | hash >> 57) + word;
    }
    return hash * 0x9E3779B97F4A7C15U;
}

// Links each changed key to the next with the same bytes, or to 0.
static void find_twins(const struct ik_shadow *shadow, uint8_t next_twin[MOST_KEYS])
{
    struct {
        uint64_t hash;
        int key;
    } table[2 * MOST_KEYS];
    unsigned keys = shadow->lanes * shadow->rows, size = 2 * keys;
    memset(table, 0xFF, size * sizeof table[0]); // A key of -1 is a free place.

    for (unsigned key = keys; key-- > 0;) {
        if (!has(shadow, shadow->changed, key))
            continue;
        uint64_t hash = hash_of(shadow, key);
        unsigned place = (unsigned)((hash >> 32) * size >> 32);
        while (table[place].key >= 0 &&
               (table[place].hash != hash || memcmp(bytes_of(shadow, (unsigned)table[place].key),
                                                    bytes_of(shadow, key), shadow->length) != 0))
            place = (place + 1) % size;
        next_twin[key] = (uint8_t)IK_MAX(table[place].key, 0);
        table[place].hash = hash;
        table[place].key = (int)key;
    }
}

// The keys of a row are written together. Another row is copied from that one if its lanes
// allow, unless the bytes are so plain that sending them again is quicker than the copy.
static void write_twins(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                        const uint8_t *bytes, const uint16_t lanes[IK_MAX_ROWS])
{
    bool plain =
        memcmp(bytes, bytes + IK_REPEAT_DISTANCE, shadow->length - IK_REPEAT_DISTANCE) == 0;
    ik_encode_window(encoder, shadow->address, shadow->length);
    for (unsigned row = 0; row < shadow->rows; row++) {
        if (lanes[row] == 0)
            continue;
        unsigned source = 0;
        while (lanes[row] & ~lanes[source])
            source++;
        ik_encode_lanes(encoder, row, lanes[row]);
        if (source < row && !plain)
            ik_stream_command(encoder->stream, IK_COMMAND_COPY, 1U << IK_COPY_FROM_BACK | source);
        else
            ik_encode_data(encoder, bytes, shadow->length);
    }
}

// Takes the keys that it has written out of `unwritten`.
static void write_shared_keys(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                              uint16_t unwritten[IK_MAX_ROWS])
{
    uint8_t next_twin[MOST_KEYS] = {0};
    find_twins(shadow, next_twin);
    for (unsigned first = 0; first < shadow->lanes * shadow->rows; first++) {
        if (next_twin[first] == 0 || !has(shadow, unwritten, first))
            continue;
        uint16_t lanes[IK_MAX_ROWS] = {0};
        add(shadow, lanes, first);
        for (unsigned key = next_twin[first]; key != 0; key = next_twin[key])
            add(shadow, lanes, key);
        write_twins(shadow, encoder, bytes_of(shadow, first), lanes);
        for (unsigned row = 0; row < shadow->rows; row++)
            unwritten[row] &= (uint16_t)~lanes[row];
    }
}

static void write_keys(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                       const uint16_t unwritten[IK_MAX_ROWS])
{
    unsigned keys = shadow->lanes * shadow->rows;
    for (unsigned first = 0; first < keys; first++) {
        unsigned end = first;
        while (end < keys && has(shadow, unwritten, end))
            end++;
        if (end == first)
            continue;
        ik_encode_window(encoder, shadow->address, shadow->length);
        ik_encode_key(encoder, first);
        ik_encode_data(encoder, bytes_of(shadow, first), (size_t)(end - first) * shadow->length);
        first = end;
    }
}

void ik_shadow_encode(struct ik_shadow *shadow, struct ik_encoder *encoder)
{
    uint16_t unwritten[IK_MAX_ROWS];
    memcpy(unwritten, shadow->changed, sizeof unwritten);
    copy_stale_keys(shadow, encoder);
    if (shadow->length >= LEAST_WORTH_SHARING)
        write_shared_keys(shadow, encoder, unwritten);
    write_keys(shadow, encoder, unwritten);

    if (has_back_buffer(shadow))
        memcpy(shadow->stale, shadow->changed, sizeof shadow->stale);
    memset(shadow->changed, 0, sizeof shadow->changed);
}

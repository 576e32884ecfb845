#include "plane.h"

#include "protocol.h"
#include "util.h"

#include <stdlib.h>
#include <string.h>

// Sharing pays only for something longer than the commands that it takes.
enum { LEAST_WORTH_SHARING = 16, MOST_KEYS = 256 };

static bool has_back_buffer(const struct ik_plane *plane)
{
    return plane->address < IK_PICTURE_BYTES;
}

bool ik_plane_init(struct ik_plane *plane, unsigned address, unsigned length, unsigned lanes,
                   unsigned rows)
{
    *plane = (struct ik_plane){address, length, lanes, rows,
                               .bytes = calloc((size_t)lanes * rows, length)};
    for (unsigned row = 0; row < rows && has_back_buffer(plane); row++)
        plane->stale[row] = (uint16_t)((1U << lanes) - 1);
    return plane->bytes != NULL;
}

void ik_plane_release(struct ik_plane *plane)
{
    free(plane->bytes);
    plane->bytes = NULL;
}

void ik_plane_resend(struct ik_plane *plane)
{
    memcpy(plane->changed, plane->known, sizeof plane->changed);
}

static uint8_t *bytes_of(const struct ik_plane *plane, unsigned key)
{
    return plane->bytes + (size_t)key * plane->length;
}

static bool has(const struct ik_plane *plane, const uint16_t *set, unsigned key)
{
    return set[key / plane->lanes] >> (key % plane->lanes) & 1;
}

static void add(const struct ik_plane *plane, uint16_t *set, unsigned key)
{
    set[key / plane->lanes] |= (uint16_t)(1U << (key % plane->lanes));
}

const uint8_t *ik_plane_bytes(const struct ik_plane *plane, unsigned key)
{
    return has(plane, plane->known, key) ? bytes_of(plane, key) : NULL;
}

void ik_plane_learn(struct ik_plane *plane, unsigned key, const uint8_t *bytes)
{
    if (!has(plane, plane->known, key))
        memcpy(bytes_of(plane, key), bytes, plane->length);
    add(plane, plane->known, key);
}

bool ik_plane_stage(struct ik_plane *plane, unsigned key, const uint8_t *bytes)
{
    if (has(plane, plane->known, key) && memcmp(bytes_of(plane, key), bytes, plane->length) == 0)
        return false;
    memcpy(bytes_of(plane, key), bytes, plane->length);
    add(plane, plane->known, key);
    add(plane, plane->changed, key);
    return true;
}

bool ik_plane_is_changed(const struct ik_plane *plane, unsigned key)
{
    return has(plane, plane->changed, key);
}

size_t ik_plane_encoded_size(const struct ik_plane *plane)
{
    const size_t choosing = 6, copy = choosing + 2, window = 4;
    size_t a_key = choosing + ik_encoded_size(plane->length) + copy;
    return window + plane->rows * (copy + plane->lanes * a_key);
}

// A swap exchanges all buffers, so a key that keeps its bytes needs them in both.
static void copy_stale_keys(const struct ik_plane *plane, struct ik_encoder *encoder)
{
    for (unsigned row = 0; row < plane->rows; row++) {
        unsigned lanes = plane->stale[row] & ~(unsigned)plane->changed[row];
        if (lanes == 0)
            continue;
        ik_encode_window(encoder, plane->address, plane->length);
        ik_encode_lanes(encoder, row, lanes);
        ik_stream_command(encoder->stream, IK_COMMAND_COPY, row);
    }
}

static uint64_t hash_of(const struct ik_plane *plane, unsigned key)
{
    uint64_t hash = 0;
    for (size_t at = 0; at + sizeof hash <= plane->length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, bytes_of(plane, key) + at, sizeof word);
        hash = (hash << 7 | hash >> 57) + word;
    }
    return hash * 0x9E3779B97F4A7C15U;
}

// Links each changed key to the next with the same bytes, or to 0.
static void find_twins(const struct ik_plane *plane, uint8_t next_twin[MOST_KEYS])
{
    struct {
        uint64_t hash;
        int key;
    } table[2 * MOST_KEYS];
    unsigned keys = plane->lanes * plane->rows, size = 2 * keys;
    memset(table, 0xFF, size * sizeof table[0]); // A key of -1 is a free place.

    for (unsigned key = keys; key-- > 0;) {
        if (!has(plane, plane->changed, key))
            continue;
        uint64_t hash = hash_of(plane, key);
        unsigned place = (unsigned)((hash >> 32) * size >> 32);
        while (table[place].key >= 0 &&
               (table[place].hash != hash || memcmp(bytes_of(plane, (unsigned)table[place].key),
                                                    bytes_of(plane, key), plane->length) != 0))
            place = (place + 1) % size;
        next_twin[key] = (uint8_t)IK_MAX(table[place].key, 0);
        table[place].hash = hash;
        table[place].key = (int)key;
    }
}

// The keys of a row are written together. Another row is copied from that one if its lanes
// allow, unless the bytes are so plain that sending them again is quicker than the copy.
static void write_twins(const struct ik_plane *plane, struct ik_encoder *encoder,
                        const uint8_t *bytes, const uint16_t lanes[IK_MAX_ROWS])
{
    bool plain = memcmp(bytes, bytes + IK_REPEAT_DISTANCE, plane->length - IK_REPEAT_DISTANCE) == 0;
    ik_encode_window(encoder, plane->address, plane->length);
    for (unsigned row = 0; row < plane->rows; row++) {
        if (lanes[row] == 0)
            continue;
        unsigned source = 0;
        while (lanes[row] & ~lanes[source])
            source++;
        ik_encode_lanes(encoder, row, lanes[row]);
        if (source < row && !plain)
            ik_stream_command(encoder->stream, IK_COMMAND_COPY, 1U << IK_COPY_FROM_BACK | source);
        else
            ik_encode_data(encoder, bytes, plane->length);
    }
}

// Takes the keys that it has written out of `unwritten`.
static void write_shared_keys(const struct ik_plane *plane, struct ik_encoder *encoder,
                              uint16_t unwritten[IK_MAX_ROWS])
{
    uint8_t next_twin[MOST_KEYS] = {0};
    find_twins(plane, next_twin);
    for (unsigned first = 0; first < plane->lanes * plane->rows; first++) {
        if (next_twin[first] == 0 || !has(plane, unwritten, first))
            continue;
        uint16_t lanes[IK_MAX_ROWS] = {0};
        add(plane, lanes, first);
        for (unsigned key = next_twin[first]; key != 0; key = next_twin[key])
            add(plane, lanes, key);
        write_twins(plane, encoder, bytes_of(plane, first), lanes);
        for (unsigned row = 0; row < plane->rows; row++)
            unwritten[row] &= (uint16_t)~lanes[row];
    }
}

static void write_keys(const struct ik_plane *plane, struct ik_encoder *encoder,
                       const uint16_t unwritten[IK_MAX_ROWS])
{
    unsigned keys = plane->lanes * plane->rows;
    for (unsigned first = 0; first < keys; first++) {
        unsigned end = first;
        while (end < keys && has(plane, unwritten, end))
            end++;
        if (end == first)
            continue;
        ik_encode_window(encoder, plane->address, plane->length);
        ik_encode_key(encoder, first);
        ik_encode_data(encoder, bytes_of(plane, first), (size_t)(end - first) * plane->length);
        first = end;
    }
}

void ik_plane_encode(struct ik_plane *plane, struct ik_encoder *encoder)
{
    uint16_t unwritten[IK_MAX_ROWS];
    memcpy(unwritten, plane->changed, sizeof unwritten);
    copy_stale_keys(plane, encoder);
    if (plane->length >= LEAST_WORTH_SHARING)
        write_shared_keys(plane, encoder, unwritten);
    write_keys(plane, encoder, unwritten);

    if (has_back_buffer(plane))
        memcpy(plane->stale, plane->changed, sizeof plane->stale);
    memset(plane->changed, 0, sizeof plane->changed);
}

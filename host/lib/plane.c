#include "plane.h"

#include "protocol.h"

#include <stdlib.h>
#include <string.h>

bool ik_plane_init(struct ik_plane *plane, unsigned address, unsigned length, unsigned lanes,
                   unsigned rows)
{
    *plane = (struct ik_plane){address, length, lanes, rows,
                               .bytes = calloc((size_t)lanes * rows, length)};
    for (unsigned row = 0; row < rows; row++)
        plane->stale[row] = (uint16_t)((1U << lanes) - 1);
    return plane->bytes != NULL;
}

void ik_plane_release(struct ik_plane *plane)
{
    free(plane->bytes);
    plane->bytes = NULL;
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

unsigned ik_plane_changes(const struct ik_plane *plane)
{
    unsigned count = 0;
    for (unsigned row = 0; row < plane->rows; row++)
        count += (unsigned)__builtin_popcount(plane->changed[row]);
    return count;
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

static void write_changed_keys(const struct ik_plane *plane, struct ik_encoder *encoder)
{
    unsigned keys = plane->lanes * plane->rows;
    for (unsigned first = 0; first < keys; first++) {
        unsigned end = first;
        while (end < keys && has(plane, plane->changed, end))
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
    copy_stale_keys(plane, encoder);
    write_changed_keys(plane, encoder);
    memcpy(plane->stale, plane->changed, sizeof plane->stale);
    memset(plane->changed, 0, sizeof plane->changed);
}

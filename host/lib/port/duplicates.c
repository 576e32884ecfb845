#include "lib/port/duplicates.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <string.h>

static uint64_t hash_of(const struct ik_shadow *shadow, unsigned key)
{
    uint64_t hash = 0;
    for (size_t at = 0; at + sizeof hash <= shadow->length; at += sizeof hash) {
        uint64_t word = 0;
        memcpy(&word, ik_shadow_staged(shadow, key) + at, sizeof word);
        hash = (hash << 7 | hash >> 57) + word;
    }
    return hash * 0x9E3779B97F4A7C15U;
}

void ik_find_duplicates(const struct ik_shadow *shadow, uint8_t next_duplicate[IK_MOST_KEYS])
{
    struct {
        uint64_t hash;
        int key;
    } table[2 * IK_MOST_KEYS];
    unsigned keys = shadow->data_lines * shadow->rows, size = 2 * keys;
    memset(table, 0xFF, size * sizeof table[0]); // In this hash table, a key of -1 is a free entry.

    for (unsigned key = keys; key-- > 0;) {
        if (!ik_keys_have(shadow, shadow->changed, key))
            continue;
        uint64_t hash = hash_of(shadow, key);
        unsigned place = (unsigned)((hash >> 32) * size >> 32);
        while (table[place].key >= 0 &&
               (table[place].hash != hash ||
                memcmp(ik_shadow_staged(shadow, (unsigned)table[place].key),
                       ik_shadow_staged(shadow, key), shadow->length) != 0))
            place = (place + 1) % size;
        next_duplicate[key] = (uint8_t)IK_MAX(table[place].key, 0);
        table[place].hash = hash;
        table[place].key = (int)key;
    }
}

// One write serves all chosen keys of a row. A later row is copied from an earlier one that has the
// bytes on all the data lines that it needs, unless the bytes are one repeating pattern, which is
// quicker to send again than to copy.
void ik_write_duplicates(const struct ik_shadow *shadow, struct ik_encoder *encoder,
                         const uint8_t *bytes, const uint16_t data_lines[IK_MAX_ROWS])
{
    bool plain =
        memcmp(bytes, bytes + IK_REPEAT_DISTANCE, shadow->length - IK_REPEAT_DISTANCE) == 0;
    ik_encode_window(encoder, shadow->address, shadow->length);
    for (unsigned row = 0; row < shadow->rows; row++) {
        if (data_lines[row] == 0)
            continue;
        unsigned source = 0;
        while (data_lines[row] & ~data_lines[source])
            source++;
        ik_encode_data_lines(encoder, row, data_lines[row]);
        if (source < row && !plain)
            ik_stream_command(encoder->stream, IK_COMMAND_COPY, 1U << IK_COPY_FROM_BACK | source);
        else
            ik_encode_data(encoder, bytes, shadow->length);
    }
}

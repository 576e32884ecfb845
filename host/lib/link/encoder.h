// Writes a port's commands into the stream, in as few bytes as it can.
#ifndef IK_LINK_ENCODER_H
#define IK_LINK_ENCODER_H

#include "lib/link/program.h"
#include "lib/link/stream.h"

struct ik_encoder {
    struct ik_stream *stream;
    unsigned data_lines; // The number of keys in a memory row.

    // The sequencer programs in the three places of the port's memory. A length of 0 means unknown.
    struct {
        unsigned length;
        uint16_t words[IK_PROGRAM_MAX_WORDS];
    } programs[3];
    unsigned last_program; // The place of the one that was run last: 0 or 1.
};

// Selects the window: the range of bytes, in each key's buffer, that the next calls work on.
void ik_encode_window(struct ik_encoder *encoder, unsigned address, unsigned length);

// Selects one key. Data that goes beyond its window continues in the next key.
void ik_encode_key(struct ik_encoder *encoder, unsigned key);
// Selects several keys of one memory row. `data_lines` has a bit for each.
void ik_encode_data_lines(struct ik_encoder *encoder, unsigned row, unsigned data_lines);

// Fills whole windows of the back buffer. Takes at most ik_encoded_size(length) bytes.
void ik_encode_data(struct ik_encoder *encoder, const uint8_t *bytes, size_t length);

// Estimates how many bytes ik_encode_data() would add to the stream for this data.
size_t ik_data_size(const uint8_t *bytes, size_t length);

static inline size_t ik_encoded_size(size_t length)
{
    return length + 2 * (length / 4096 + 1);
}

// Writes bytes to the board's saved state.
void ik_encode_save(struct ik_stream *stream, unsigned address, const void *bytes, size_t length);

// Loads the sequencer program, unless the port has it already, and runs it when the previous one
// has ended.
void ik_encode_run(struct ik_encoder *encoder, const struct ik_program *program, bool swap,
                   bool allow_refresh);
// Makes the board hold later commands back until the port is idle. The port then stays idle,
// without refreshes, until the next ik_encode_run().
void ik_encode_wait(struct ik_encoder *encoder);
// Sets the sequencer program for a refresh, which the port runs by itself. Call ik_encode_wait()
// first.
void ik_encode_refresh(struct ik_encoder *encoder, const struct ik_program *program,
                       uint32_t period_us);

#endif

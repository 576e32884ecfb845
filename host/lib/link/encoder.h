// Writes a port's commands into the stream, in as few bytes as it can.
#ifndef IK_LINK_ENCODER_H
#define IK_LINK_ENCODER_H

#include "lib/link/program.h"
#include "lib/link/stream.h"

struct ik_encoder {
    struct ik_stream *stream;
    unsigned data_lines;

    // What the port holds already. A length of zero means that it is not known.
    struct {
        unsigned length;
        uint16_t words[IK_PROGRAM_MAX_WORDS];
    } programs[3];
    unsigned last_program;
};

// Chooses the bytes of each key's buffer that the next calls work on.
void ik_encode_window(struct ik_encoder *encoder, unsigned address, unsigned length);

// Chooses one key. Data beyond its window runs on into the next.
void ik_encode_key(struct ik_encoder *encoder, unsigned key);
// Chooses several keys of one row, a bit for each lane.
void ik_encode_data_lines(struct ik_encoder *encoder, unsigned row, unsigned data_lines);

// Fills whole windows of the back buffer. Takes at most ik_encoded_size(length) bytes.
void ik_encode_data(struct ik_encoder *encoder, const uint8_t *bytes, size_t length);

// About as many as it takes for these.
size_t ik_data_size(const uint8_t *bytes, size_t length);

static inline size_t ik_encoded_size(size_t length)
{
    return length + 2 * (length / 4096 + 1);
}

void ik_encode_save(struct ik_stream *stream, unsigned address, const void *bytes, size_t length);

// Loads the program unless the port has it, and runs it once the last one has ended.
void ik_encode_run(struct ik_encoder *encoder, const struct ik_program *program, bool swap,
                   bool allow_refresh);
// Holds later commands back until the port is idle. It stays so until the next run.
void ik_encode_wait(struct ik_encoder *encoder);
// Sets the program that the port runs by itself. Only after ik_encode_wait().
void ik_encode_refresh(struct ik_encoder *encoder, const struct ik_program *program,
                       uint32_t period_us);

#endif

#include "lib/link/encoder.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <assert.h>
#include <string.h>

// MOST_A_COMMAND is the largest count of bytes that fits in a command's argument. A port's memory
// has three places for sequencer programs. The host's transfers alternate between places 0 and 1,
// and the board runs the one in REFRESH_PLACE by itself, for each refresh.
enum { MOST_A_COMMAND = 4096, DISTANCE = IK_REPEAT_DISTANCE, REFRESH_PLACE = 2 };

static_assert(REFRESH_PLACE * IK_PROGRAM_MAX_WORDS == IK_REFRESH_ENTRY &&
                  IK_REFRESH_ENTRY + IK_PROGRAM_MAX_WORDS <= IK_PROGRAM_WORDS,
              "the places of programs must suit the gateware");

void ik_encode_window(struct ik_encoder *encoder, unsigned address, unsigned length)
{
    struct ik_stream *stream = encoder->stream;
    bool is_new = address != stream->window_address || length != stream->window_length;
    if (is_new || stream->window_has_moved)
        ik_stream_command(stream, IK_COMMAND_FIRST, address);
    if (is_new)
        ik_stream_command(stream, IK_COMMAND_LAST, address + length - 1);
    stream->window_address = address;
    stream->window_length = length;
    stream->window_has_moved = false;
}

void ik_encode_key(struct ik_encoder *encoder, unsigned key)
{
    ik_stream_command(encoder->stream, IK_COMMAND_KEY, key);
}

void ik_encode_data_lines(struct ik_encoder *encoder, unsigned row, unsigned data_lines)
{
    ik_encode_key(encoder, row * encoder->data_lines + (unsigned)__builtin_ctz(data_lines));
    if ((data_lines & (data_lines - 1)) == 0)
        return;
    ik_stream_command(encoder->stream, IK_COMMAND_DATA_LINES, data_lines & 0xFF);
    if (data_lines > 0xFF)
        ik_stream_command(encoder->stream, IK_COMMAND_DATA_LINES,
                          1U << IK_DATA_LINES_UPPER | data_lines >> 8);
}

// `bytes` is NULL for a command that carries none.
static void encode_counted(struct ik_stream *stream, unsigned command, const uint8_t *bytes,
                           size_t length)
{
    for (size_t done = 0; done < length; done += MOST_A_COMMAND) {
        size_t count = IK_MIN(length - done, MOST_A_COMMAND);
        ik_stream_command(stream, command, (unsigned)count - 1);
        if (bytes)
            ik_stream_put(stream, bytes + done, count);
    }
}

static bool repeats(const uint8_t *bytes, size_t count)
{
    return memcmp(bytes, bytes - DISTANCE, count) == 0;
}

size_t ik_data_size(const uint8_t *bytes, size_t length)
{
    size_t size = 2 + length;
    bool in_run = false;
    for (size_t at = DISTANCE; at + 4 <= length; at += 4) {
        bool was_in_run = in_run;
        in_run = repeats(bytes + at, 4);
        size -= in_run && was_in_run ? 4 : 0;
    }
    return size;
}

// Sends runs of repeating bytes as REPEAT, and the rest as DATA. It is enough to look for a run at
// every fourth byte, because a run must be longer than the four bytes of commands that it costs.
void ik_encode_data(struct ik_encoder *encoder, const uint8_t *bytes, size_t length)
{
    size_t plain_from = 0;
    for (size_t at = DISTANCE; at + 4 <= length; at += 4) {
        if (!repeats(bytes + at, 4))
            continue;
        size_t start = at, end = at + 4;
        while (start > IK_MAX(plain_from, DISTANCE) && repeats(bytes + start - 1, 1))
            start--;
        while (end + 4 <= length && repeats(bytes + end, 4))
            end += 4;
        while (end < length && repeats(bytes + end, 1))
            end++;
        if (end - start <= 4)
            continue;

        encode_counted(encoder->stream, IK_COMMAND_DATA, bytes + plain_from, start - plain_from);
        encode_counted(encoder->stream, IK_COMMAND_REPEAT, NULL, end - start);
        plain_from = end;
        at = end - 3;
    }
    encode_counted(encoder->stream, IK_COMMAND_DATA, bytes + plain_from, length - plain_from);
}

void ik_encode_save(struct ik_stream *stream, unsigned address, const void *bytes, size_t length)
{
    ik_stream_command(stream, IK_COMMAND_SEEK, address);
    encode_counted(stream, IK_COMMAND_SAVE, bytes, length);
}

// True if the port is known to have this sequencer program in that place already.
static bool holds(const struct ik_encoder *encoder, unsigned place,
                  const struct ik_program *program)
{
    return encoder->programs[place].length == program->length &&
           memcmp(encoder->programs[place].words, program->words,
                  program->length * sizeof program->words[0]) == 0;
}

static void load(struct ik_encoder *encoder, unsigned place, const struct ik_program *program)
{
    struct ik_stream *stream = encoder->stream;
    uint8_t code[sizeof program->words];
    for (size_t i = 0; i < program->length; i++)
        ik_store_le(code + 2 * i, program->words[i], 2);
    ik_stream_command(stream, IK_COMMAND_SEEK, 2 * place * IK_PROGRAM_MAX_WORDS);
    encode_counted(stream, IK_COMMAND_CODE, code, 2 * (size_t)program->length);

    encoder->programs[place].length = program->length;
    memcpy(encoder->programs[place].words, program->words, sizeof program->words);
}

void ik_encode_wait(struct ik_encoder *encoder)
{
    ik_stream_command(encoder->stream, IK_COMMAND_RUN, 1U << IK_RUN_ONLY_WAIT);
    ik_stream_add_stop(encoder->stream, IK_AWAITS_PORT, 0);
}

static void forecast_run(struct ik_stream *stream, const struct ik_program *program,
                         bool allow_refresh)
{
    // These allow for filling and draining the sequencer's pipeline, and for instructions that send
    // nothing.
    const unsigned spare_slots = 4, clocks_a_word = 2;
    const struct ik_slot *slot = &program->slot;
    uint64_t clocks = (program->slots + spare_slots) * ik_slot_clocks(slot) +
                      (uint64_t)clocks_a_word * program->length;
    uint64_t last_pause =
        (program->slots - program->slots_before_last_pause) * ik_slot_clocks(slot);
    stream->last_pause_ns = last_pause * 1000000 / (slot->board_hz / 1000);
    stream->may_refresh = allow_refresh;
    stream->forecast.slot_clocks = ik_slot_clocks(slot);
    stream->forecast.free_clocks = ik_slot_clocks(slot) - slot->rows;
    ik_stream_add_stop(stream, IK_STARTS_PORT,
                       allow_refresh || program->listens
                           ? IK_UNKNOWN_TIME
                           : clocks * 1000000 / (slot->board_hz / 1000));
}

// Sequencer programs alternate between two places in the port's memory. The place that was not used
// last can be overwritten, because its transfer had ended when the last one began.
void ik_encode_run(struct ik_encoder *encoder, const struct ik_program *program, bool swap,
                   bool allow_refresh)
{
    unsigned place = encoder->last_program;
    // A sequencer program from an earlier session may still be running, in either place.
    if (encoder->programs[place].length == 0)
        ik_encode_wait(encoder);
    if (!holds(encoder, place, program))
        place = !place;
    if (!holds(encoder, place, program))
        load(encoder, place, program);
    encoder->last_program = place;
    ik_stream_command(encoder->stream, IK_COMMAND_RUN,
                      place * IK_PROGRAM_MAX_WORDS | (unsigned)swap << IK_RUN_SWAP |
                          (unsigned)allow_refresh << IK_RUN_ALLOW_REFRESH);
    forecast_run(encoder->stream, program, allow_refresh);
}

void ik_encode_refresh(struct ik_encoder *encoder, const struct ik_program *program,
                       uint32_t period_us)
{
    // Setting the period restarts the board's timer, so only the first call sets it. Otherwise a
    // fade of the brightness, which calls this for each new level, would keep postponing the
    // refresh. Later calls ignore `period_us`, since a port's settings are fixed while it is open.
    if (encoder->programs[REFRESH_PLACE].length == 0)
        ik_stream_command(encoder->stream, IK_COMMAND_REFRESH, period_us / IK_REFRESH_US - 1);
    if (!holds(encoder, REFRESH_PLACE, program))
        load(encoder, REFRESH_PLACE, program);
}

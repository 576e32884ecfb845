#include "lib/link/program.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <assert.h>

enum { SHORTEST_SLOT = 6, LONGEST_SHORT_PAUSE = (1 << IK_PAUSE_LONG) - 1 };

struct ik_slot ik_slot_for(struct ik_slot_request request)
{
    // Each row takes one period of the shift clock, and the latch takes two. A third of all board
    // clocks must stay free for the host's writes.
    unsigned clocks = IK_DIVIDE_UP(request.board_hz, request.hz);
    clocks = IK_MAX(clocks, IK_MAX(SHORTEST_SLOT, request.rows + 2) << request.pace);
    clocks = IK_MAX(clocks, IK_DIVIDE_UP(3 * request.rows, 2));

    // If keys sample on the falling edge, data changes just after the rising edge. If it must be
    // valid on both edges, it changes in the middle of the high phase.
    unsigned low = clocks / 2, high = clocks - low;
    unsigned tail = request.both_edges ? high / 2 : IK_DIVIDE_UP(1U << request.pace, 2);
    return (struct ik_slot){request.board_hz, high - tail,  low,           tail,
                            request.rows,     request.pace, request.framed};
}

double ik_program_seconds(const struct ik_program *program)
{
    return (double)program->slots * ik_slot_clocks(&program->slot) / program->slot.board_hz;
}

static void emit(struct ik_program *program, unsigned operation, unsigned argument)
{
    assert(program->length < IK_PROGRAM_MAX_WORDS && argument <= 0xFFF);
    program->words[program->length++] = (uint16_t)(operation << 12 | argument);
}

static void emit_words(struct ik_program *program, unsigned operation, unsigned argument,
                       unsigned words)
{
    emit(program, operation, argument);
    program->slots += (uint64_t)words * (program->slot.framed ? 12 : 8);
    program->slots_before_last_pause = program->slots;
}

void ik_emit_clock(struct ik_program *program)
{
    unsigned framed_format = 1U << IK_FORMAT_FRAMED | 1U << IK_FORMAT_PERMANENT;
    emit(program, IK_OP_LOW, program->slot.low);
    emit(program, IK_OP_LEAD, program->slot.lead);
    emit(program, IK_OP_TAIL, program->slot.tail);
    emit(program, IK_OP_FORMAT,
         (program->slot.framed ? framed_format : 0) | program->slot.pace << IK_FORMAT_PACE |
             (program->slot.rows - 1));
}

static unsigned in_wire_order(const struct ik_program *program, uint8_t byte)
{
    return program->slot.framed ? ik_mirror(byte) : byte;
}

void ik_emit_literal(struct ik_program *program, uint8_t byte)
{
    emit_words(program, IK_OP_LITERAL, in_wire_order(program, byte), 1);
}

void ik_emit_even_literal(struct ik_program *program, uint8_t byte)
{
    emit_words(program, IK_OP_LITERAL, 1U << IK_LITERAL_EVEN | in_wire_order(program, byte), 1);
}

void ik_emit_point(struct ik_program *program, unsigned byte_address)
{
    emit(program, IK_OP_POINT, 2 * byte_address);
}

void ik_emit_bytes(struct ik_program *program, unsigned count)
{
    emit_words(program, IK_OP_BYTES, count - 1, count);
}

void ik_emit_nibbles(struct ik_program *program, unsigned count)
{
    emit_words(program, IK_OP_NIBBLES, count - 1, count);
}

void ik_emit_loop(struct ik_program *program, unsigned count)
{
    emit(program, IK_OP_LOOP, count - 1);
    program->slots_before_loop = program->slots;
    program->loop_count = count;
}

void ik_emit_next(struct ik_program *program)
{
    emit(program, IK_OP_NEXT, 0);
    program->slots += (program->slots - program->slots_before_loop) * (program->loop_count - 1);
}

void ik_emit_pause(struct ik_program *program, uint32_t microseconds)
{
    const uint64_t long_unit = 1U << IK_PAUSE_LONG_SHIFT;
    uint64_t left = IK_DIVIDE_UP((uint64_t)microseconds * program->slot.board_hz,
                                 UINT64_C(1000000) * ik_slot_clocks(&program->slot));
    program->slots += left;
    program->pause_slots += left;
    while (left > LONGEST_SHORT_PAUSE) {
        uint64_t units = IK_MIN(left / long_unit, LONGEST_SHORT_PAUSE);
        emit(program, IK_OP_PAUSE, 1U << IK_PAUSE_LONG | (unsigned)units);
        left -= units * long_unit;
    }
    if (left > 0)
        emit(program, IK_OP_PAUSE, (unsigned)left);
}

// A host that died in mid-command may have left the keys selected, so select always rises first.
void ik_emit_select(struct ik_program *program, bool selected)
{
    emit(program, IK_OP_SELECT, 0);
    if (selected)
        emit(program, IK_OP_SELECT, 1);
}

void ik_emit_target(struct ik_program *program, int key)
{
    emit(program, IK_OP_TARGET, key < 0 ? 0 : 1U << IK_TARGET_ONE | (unsigned)key);
}

void ik_emit_listen(struct ik_program *program, uint32_t timeout_us)
{
    program->listens = true;
    emit(program, IK_OP_LISTEN, IK_DIVIDE_UP(timeout_us, IK_LISTEN_US));
}

void ik_emit_end(struct ik_program *program)
{
    emit(program, IK_OP_END, 0);
}

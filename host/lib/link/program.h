// Builds a program for a port's sequencer. docs/protocol.md lists the instructions.
#ifndef IK_LINK_PROGRAM_H
#define IK_LINK_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The sequencer's memory holds three: one that runs, one that is being loaded, and the refresh.
enum { IK_PROGRAM_MAX_WORDS = 74 };

// One key bit, in clocks of the board: see hdl/core/slot_timer.v.
struct ik_slot {
    uint32_t board_hz;
    unsigned lead, low, tail;
    unsigned rows;
    unsigned pace; // A row takes 2 to this power clocks.
    bool framed;   // ScreenKeys: 12-bit words, least significant bit first, on a permanent clock.
};

struct ik_program {
    struct ik_slot slot;
    unsigned length, loop_count;
    uint16_t words[IK_PROGRAM_MAX_WORDS];

    uint64_t slots, pause_slots; // How long it takes, and how much of that is silence.
    uint64_t slots_before_loop, slots_before_last_pause;
    bool listens; // For however long a key takes.
};

static inline unsigned ik_slot_clocks(const struct ik_slot *slot)
{
    return slot->lead + slot->low + slot->tail;
}

static inline uint32_t ik_slot_hz(const struct ik_slot *slot)
{
    return slot->board_hz / ik_slot_clocks(slot);
}

struct ik_slot_request {
    uint32_t board_hz, hz;
    unsigned rows, pace;
    bool framed, both_edges;
};

// The fastest slot that is no faster than `hz`, and leaves time to shift in all rows of keys.
struct ik_slot ik_slot_for(struct ik_slot_request request);

double ik_program_seconds(const struct ik_program *program);

// Puts the program's slot into effect.
void ik_emit_clock(struct ik_program *program);

void ik_emit_literal(struct ik_program *program, uint8_t byte);
// In a framed word, parity is odd unless it is sent by this.
void ik_emit_even_literal(struct ik_program *program, uint8_t byte);

// Each key's own data, from its front buffer.
void ik_emit_point(struct ik_program *program, unsigned byte_address);
void ik_emit_bytes(struct ik_program *program, unsigned count);
void ik_emit_nibbles(struct ik_program *program, unsigned count);

void ik_emit_loop(struct ik_program *program, unsigned count);
void ik_emit_next(struct ik_program *program);
void ik_emit_pause(struct ik_program *program, uint32_t microseconds);
void ik_emit_select(struct ik_program *program, bool selected);
// Until the program ends, all other keys of the port see only idle bits. Or ICEKEYS_ALL_KEYS.
void ik_emit_target(struct ik_program *program, int key);
void ik_emit_listen(struct ik_program *program, uint32_t timeout_us);
void ik_emit_end(struct ik_program *program);

// The gateware sends the top bit first, so bytes for framed words are stored mirrored.
static inline uint64_t ik_mirror_bytes(uint64_t bits)
{
    bits = (bits & 0x0F0F0F0F0F0F0F0FU) << 4 | (bits >> 4 & 0x0F0F0F0F0F0F0F0FU);
    bits = (bits & 0x3333333333333333U) << 2 | (bits >> 2 & 0x3333333333333333U);
    return (bits & 0x5555555555555555U) << 1 | (bits >> 1 & 0x5555555555555555U);
}

static inline uint8_t ik_mirror(uint8_t byte)
{
    return (uint8_t)ik_mirror_bytes(byte);
}

#endif

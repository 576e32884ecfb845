// Builds a program for a port's sequencer. docs/protocol.md lists the instructions.
#ifndef IK_LINK_PROGRAM_H
#define IK_LINK_PROGRAM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The sequencer's memory holds three programs: one that runs, one being loaded, and the refresh.
enum { IK_PROGRAM_MAX_WORDS = 74 };

// The timing of one bit on a key's wires: see hdl/core/slot_timer.v.
struct ik_slot {
    uint32_t board_hz;
    // Board clocks from a data change to the falling edge, to the rising edge, to the next change.
    unsigned lead, low, tail;
    unsigned rows; // The memory rows in use.
    unsigned pace; // Shifting one row out takes 2^pace board clocks.
    bool framed;   // ScreenKeys: 12-bit words, least significant bit first, on a permanent clock.
};

struct ik_program {
    struct ik_slot slot;
    unsigned length, loop_count;
    uint16_t words[IK_PROGRAM_MAX_WORDS];

    uint64_t slots, pause_slots; // Its whole duration, and the part of that which is pauses.
    uint64_t slots_before_loop, slots_before_last_pause;
    bool listens; // It waits for a key's reply, so its duration is unknown.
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

// Emits the instructions that set the key clock and the word format from the program's slot.
void ik_emit_clock(struct ik_program *program);

void ik_emit_literal(struct ik_program *program, uint8_t byte);
// As ik_emit_literal(), but a framed word gets even parity instead of odd.
void ik_emit_even_literal(struct ik_program *program, uint8_t byte);

// These three send each key its own data: they set an address in the front buffers, and send bytes
// or nibbles from there on.
void ik_emit_point(struct ik_program *program, unsigned byte_address);
void ik_emit_bytes(struct ik_program *program, unsigned count);
void ik_emit_nibbles(struct ik_program *program, unsigned count);

void ik_emit_loop(struct ik_program *program, unsigned count);
void ik_emit_next(struct ik_program *program);
void ik_emit_pause(struct ik_program *program, uint32_t microseconds);
void ik_emit_select(struct ik_program *program, bool selected);
// Sends only to `key` until the program ends, while the port's other keys see idle bits.
// ICEKEYS_ALL_KEYS selects all of them again.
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

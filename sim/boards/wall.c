// The wiring of a wall: an iCEBreaker with up to 256 keys behind chains of SN74AHCT595s.
#include "sim/boards/board.h"

#include <string.h>

// The positions of the pins in sim/verilog/virtual_icebreaker_wall.v. The 16 data lines take the
// lowest output bits.
enum {
    OUT_SHIFT = 16,
    OUT_LATCH,
    OUT_CLOCK,
    OUT_CONTROL,
    OUT_PADS_OFF,
    OUT_LOAD_N,
    OUT_SWITCH_CLOCK
};
enum { IN_CLOCK_JUMPER, IN_READ_JUMPER, IN_SWITCH_DATA, IN_REPLY_DATA, IN_REPLY_CLOCK };

static void drive_keys(struct board *board, uint64_t pins)
{
    bool control = pins >> OUT_CONTROL & 1;
    struct port_wires wires = {
        .clock = pins >> OUT_CLOCK & 1,
        .select_n = control || board->read_jumpers,
        .released = control && board->read_jumpers,
    };
    memcpy(wires.data, board->chains.outputs, sizeof wires.data);
    translator_turn(&board->translators[0], board->log, board->now, pins >> OUT_PADS_OFF & 1,
                    wires.released);
    panel_drive(&board->panel, 0, board->now, &wires);
}

static void wire(struct board *board)
{
    uint64_t pins = board->gateware->panel_out;
    bool latched = chains_drive(
        &board->chains, board->now,
        (struct chain_pins){(uint16_t)pins, pins >> OUT_SHIFT & 1, pins >> OUT_LATCH & 1});
    // The chains' inputs change as often as every half clock. If nothing else has changed and
    // nothing was latched, the keys and switches need no update.
    uint64_t changed = pins ^ board->wired_pins;
    if (!latched && changed != 0 && changed >> OUT_CLOCK == 0)
        return;

    drive_keys(board, pins);
    switches_drive(&board->switches, board->now, pins >> OUT_LOAD_N & 1,
                   pins >> OUT_SWITCH_CLOCK & 1);

    const struct port_wires *lines = &board->panel.ports[0].wires;
    uint16_t all_high = UINT16_MAX;
    for (size_t depth = 0; depth < CHAIN_DEPTH; depth++)
        all_high &= lines->data[depth];
    board->gateware->panel_in = board->clock_jumpers << IN_CLOCK_JUMPER |
                                board->read_jumpers << IN_READ_JUMPER |
                                (unsigned)board->switches.output << IN_SWITCH_DATA |
                                (unsigned)(all_high == UINT16_MAX) << IN_REPLY_DATA |
                                (unsigned)lines->clock << IN_REPLY_CLOCK;
}

// A key's data is delayed by the latch signal's buffer and by the 595, for 2.5 to 16.4 ns. Its
// clock is delayed by two buffers, for 1 to 11.9 ns. The worst differences give the two skews
// below.
const struct board_type board_icebreaker_wall = {
    .name = "icebreaker-wall",
    .ports = 1,
    .keys_per_port = 256,
    .has_chains = true,
    .data_late = NS(154) / 10,
    .data_early = NS(94) / 10,
    .gateware = gateware_icebreaker_wall,
    .wire = wire,
};

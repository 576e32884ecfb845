// The wiring of the boards that have an FPGA pin for each key, behind SN74LVC8T245 translators.
#include "sim/boards/board.h"

// The positions of a port's control bits in sim/verilog/virtual_direct_port.v, counted from the end
// of its data lines. The switches' pins take the lowest bits, and the ports follow in order.
enum { OUT_CLOCK, OUT_SELECT_N, OUT_DIRECTION, OUT_PADS_OFF, OUT_BITS };
enum { IN_CLOCK, IN_CLOCK_JUMPER, IN_READ_JUMPER, IN_BITS };

static uint64_t wire_port(struct board *board, unsigned port, uint64_t pins)
{
    unsigned data_lines = board->type->keys_per_port, data_mask = (1U << data_lines) - 1;
    unsigned control = (unsigned)(pins >> data_lines);
    unsigned clock_jumper = board->clock_jumpers >> port & 1;
    unsigned read_jumper = board->read_jumpers >> port & 1;
    const struct port_wires wires = {
        .clock = control >> OUT_CLOCK & 1,
        .select_n = control >> OUT_SELECT_N & 1,
        .released = !(control >> OUT_DIRECTION & 1) && read_jumper,
        .data = {(uint16_t)(pins | ~data_mask)},
    };
    translator_turn(&board->translators[port], board->log, board->now, control >> OUT_PADS_OFF & 1,
                    wires.released);
    panel_drive(&board->panel, port, board->now, &wires);

    const struct port_wires *lines = &board->panel.ports[port].wires;
    control = (unsigned)lines->clock << IN_CLOCK | clock_jumper << IN_CLOCK_JUMPER |
              read_jumper << IN_READ_JUMPER;
    return control << data_lines | (lines->data[0] & data_mask);
}

static void wire(struct board *board)
{
    uint64_t pins = board->gateware->panel_out;
    unsigned data_lines = board->type->keys_per_port;
    switches_drive(&board->switches, board->now, pins & 1, pins >> 1 & 1);
    board->gateware->panel_in = board->switches.output;
    for (unsigned port = 0; port < board->type->ports; port++)
        board->gateware->panel_in |=
            wire_port(board, port, pins >> (2 + port * (data_lines + OUT_BITS)))
            << (1 + port * (data_lines + IN_BITS));
}

const struct board_type board_icebreaker = {
    .name = "icebreaker",
    .ports = 1,
    .keys_per_port = 16,
    .data_late = NS(6),
    .data_early = NS(6),
    .gateware = gateware_icebreaker,
    .wire = wire,
};

const struct board_type board_hx8k = {
    .name = "hx8k",
    .has_fifo = true,
    .ports = 3,
    .keys_per_port = 8,
    .data_late = NS(6),
    .data_early = NS(6),
    .gateware = gateware_hx8k,
    .wire = wire,
};

const struct board_type board_tile = {
    .name = "tile",
    .ports = 1,
    .keys_per_port = 16,
    .data_late = NS(6),
    .data_early = NS(6),
    .gateware = gateware_tile,
    .wire = wire,
};

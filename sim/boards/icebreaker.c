// An iCEBreaker with 16 keys behind SN74LVC8T245 translators.
#include "../board.h"

// The bits of sim/verilog/virtual_icebreaker.v.
enum { OUT_CLOCK = 16, OUT_SELECT_N, OUT_DIRECTION, OUT_PADS_OFF, OUT_LOAD_N, OUT_SWITCH_CLOCK };
enum { IN_CLOCK_JUMPER, IN_READ_JUMPER, IN_SWITCH_DATA, IN_DATA = 8, IN_CLOCK = 24 };

static void wire(struct board *board)
{
    uint64_t pins = board->gateware->panel_out;
    bool reversed = !(pins >> OUT_DIRECTION & 1) && board->read_jumpers;
    const struct port_wires wires = {
        .clock = pins >> OUT_CLOCK & 1,
        .select_n = pins >> OUT_SELECT_N & 1,
        .released = reversed,
        .data = {(uint16_t)pins},
    };
    translator_turn(&board->translators[0], &board->log, board->now, pins >> OUT_PADS_OFF & 1,
                    reversed);
    panel_drive(&board->panel, 0, board->now, &wires);
    switches_drive(&board->switches, board->now, pins >> OUT_LOAD_N & 1,
                   pins >> OUT_SWITCH_CLOCK & 1);

    const struct port_wires *lines = &board->panel.ports[0].wires;
    board->gateware->panel_in =
        board->clock_jumpers << IN_CLOCK_JUMPER | board->read_jumpers << IN_READ_JUMPER |
        (unsigned)board->switches.output << IN_SWITCH_DATA | (unsigned)lines->data[0] << IN_DATA |
        (unsigned)lines->clock << IN_CLOCK;
}

const struct board_type board_icebreaker = {
    .name = "icebreaker",
    .usb_product = "iCEBreaker V1.0e",
    .ports = 1,
    .keys_a_port = 16,
    .skew = NS(6),
    .gateware = gateware_icebreaker,
    .wire = wire,
};

// An iCEBreaker with 16 keys behind SN74LVC8T245 translators.
#include "../board.h"

// The bits of sim/verilog/virtual_icebreaker.v.
enum { OUT_CLOCK = 16, OUT_SELECT_N = 17 };
enum { IN_CLOCK_JUMPER = 0 };

static void wire(struct board *board)
{
    uint64_t pins = board->gateware->panel_out;
    const struct port_wires wires = {
        .clock = pins >> OUT_CLOCK & 1,
        .select_n = pins >> OUT_SELECT_N & 1,
        .data = {(uint16_t)pins},
    };
    panel_drive(&board->panel, 0, board->now, &wires);
    board->gateware->panel_in = (uint64_t)board->clock_jumper << IN_CLOCK_JUMPER;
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

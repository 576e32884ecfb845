#include "sim/boards/board.h"

void board_init(struct board *board, const struct board_type *type, struct violations *log)
{
    *board = (struct board){.type = type, .seed = 1, .log = log};
    panel_init(&board->panel);
    switches_init(&board->switches, board->log);
    chains_init(&board->chains, board->log);
    usb_bus_init(&board->bus);
    chip_init(&board->chip, type->has_fifo ? 1024 : 4096, &board->bus);
    board->fifo = (struct sync_fifo){.chip = &board->chip, .log = board->log};
    mpsse_init(&board->mpsse, &board->chip, board->log);

    chip_init(&board->port_b.chip, 4096, &board->bus);
    mpsse_init(&board->port_b.mpsse, &board->port_b.chip, board->log);
    board->port_b.mpsse.is_port_b = true;
    board->port_b.chip.random = 1;
    board->port_b.chip.next_step = board->port_b.mpsse.next_step = NEVER;
}

void board_evaluate(struct board *board)
{
    struct gateware *gateware = board->gateware;
    if (board->state != FPGA_RUNS_OURS)
        return;
    gateware->evaluate(gateware);
    if (gateware->panel_out != board->wired_pins) {
        board->type->wire(board);
        board->wired_pins = gateware->panel_out;
    }
}

void board_power_up(struct board *board)
{
    if (board->gateware)
        board->gateware->destroy(board->gateware);
    board->gateware = board->type->gateware(board->seed);
    board->next_core_edge = NEVER;
    board->state = board->bitstream == BITSTREAM_OURS ? FPGA_RUNS_OURS : FPGA_IDLE;
    board->mpsse.board_levels |= ADBUS_CDONE;
    if (board->bitstream == BITSTREAM_NONE)
        board->mpsse.board_levels &= (uint8_t)~ADBUS_CDONE;
    if (board->bitstream != BITSTREAM_OURS)
        return;

    // The core clock is offset by one unit of time, so that its edges do not coincide with the
    // link's.
    board->next_core_edge = CORE_HALF_PERIOD + 1;
    board->flash.asleep |= board->tiles != NULL; // As an iCE40 leaves it after booting.
    board->gateware->link_in = board->type->has_fifo ? 0 : mpsse_pins(&board->mpsse);
    board->gateware->link_clock = !board->type->has_fifo;
    board->gateware->evaluate(board->gateware);
    board->wired_pins = board->gateware->panel_out;
    board->type->wire(board);
    board_evaluate(board); // wire() has only now put the jumpers' levels on the pins.
}

void board_reconfigure(struct board *board, sim_time downtime)
{
    board->seed++;
    board_power_up(board);
    if (board->next_core_edge != NEVER)
        board->next_core_edge += board->now + downtime;
}

void board_release(struct board *board)
{
    if (board->gateware)
        board->gateware->destroy(board->gateware);
    chip_release(&board->chip);
    chip_release(&board->port_b.chip);
    panel_release(&board->panel);
    switches_release(&board->switches);
}

void board_cycle_keys(struct board *board)
{
    for (unsigned key = 0; key < board->panel.key_count; key++)
        key_cycle_power(board->panel.keys[key], board->now);
}

void board_step_keys(struct board *board)
{
    if (board->now >= board->panel.next_step)
        panel_step(&board->panel, board->now);
    else
        switches_step(&board->switches);
    board->type->wire(board);
}

unsigned board_switch_of(const struct board *board, unsigned key)
{
    unsigned port = 0;
    while (key >= board->panel.ports[port].keys)
        key -= board->panel.ports[port++].keys;
    return port * board->type->keys_per_port + key;
}

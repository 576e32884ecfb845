#include "sim/boards/board.h"

static const sim_time CORE_HALF_PERIOD = PERIOD_OF_HZ(48000000) / 2;
// A real FPGA takes far longer. To a key, this is as good as for ever.
static const sim_time CONFIGURATION_TIME = US(500);

void board_init(struct board *board, const struct board_type *type)
{
    *board = (struct board){.type = type, .seed = 1, .faults.next_step = NEVER};
    panel_init(&board->panel);
    switches_init(&board->switches, &board->log);
    chains_init(&board->chains, &board->log);
    chip_init(&board->chip, type->has_fifo ? 1024 : 4096);
    board->fifo = (struct sync_fifo){.chip = &board->chip, .log = &board->log};
    mpsse_init(&board->mpsse, &board->chip, &board->log);
}

void board_evaluate(struct board *board)
{
    struct gateware *gateware = board->gateware;
    if (board->bitstream != BITSTREAM_OURS)
        return;
    gateware->evaluate(gateware);
    if (gateware->panel_out != board->wired_pins) {
        board->type->wire(board);
        board->wired_pins = gateware->panel_out;
    }
}

void board_power_up(struct board *board)
{
    board->gateware = board->type->gateware(board->seed);
    board->next_core_edge = NEVER;
    if (board->bitstream == BITSTREAM_NONE)
        board->mpsse.board_levels &= (uint8_t)~ADBUS_CDONE;
    if (board->bitstream != BITSTREAM_OURS)
        return;

    // The core clock starts off the link's grid, so that the two never share an edge.
    board->next_core_edge = CORE_HALF_PERIOD + 1;
    board->gateware->link_in = board->type->has_fifo ? 0 : mpsse_pins(&board->mpsse);
    board->gateware->link_clock = !board->type->has_fifo;
    board->gateware->evaluate(board->gateware);
    board->wired_pins = board->gateware->panel_out;
    board->type->wire(board);
    board_evaluate(board); // The jumpers have only now reached the pins.
}

void board_reconfigure(struct board *board)
{
    board->gateware->destroy(board->gateware);
    board->seed++;
    board_power_up(board);
    if (board->next_core_edge != NEVER)
        board->next_core_edge += board->now + CONFIGURATION_TIME;
}

void board_release(struct board *board)
{
    board->gateware->destroy(board->gateware);
    chip_release(&board->chip);
    panel_release(&board->panel);
    switches_release(&board->switches);
}

unsigned board_switch_of(const struct board *board, unsigned key)
{
    unsigned port = 0;
    while (key >= board->panel.ports[port].keys)
        key -= board->panel.ports[port++].keys;
    return port * board->type->keys_a_port + key;
}

static sim_time next_model_step(const struct board *board)
{
    return earlier(earlier(earlier(board->next_link_step, board->chip.next_step),
                           earlier(board->panel.next_step, board->switches.next_step)),
                   board->faults.next_step);
}

static void step_a_model(struct board *board)
{
    if (board->now == board->faults.next_step) {
        faults_step(board);
    } else if (board->now == board->next_link_step) {
        if (board->faults.link_stalled)
            board->next_link_step += US(1);
        else if (board->type->has_fifo)
            board_step_fifo(board);
        else
            board_step_spi(board);
    } else if (board->now == board->chip.next_step) {
        chip_step(&board->chip, board->now);
    } else {
        if (board->now == board->panel.next_step)
            panel_step(&board->panel, board->now);
        else
            switches_step(&board->switches);
        board->type->wire(board);
    }
}

static sim_time next_half_period(struct board *board)
{
    const sim_time million = 1000000;
    if (board->drift_ppm == 0)
        return CORE_HALF_PERIOD;
    board->drift += CORE_HALF_PERIOD * board->drift_ppm;
    sim_time whole = board->drift / million;
    board->drift %= million;
    return CORE_HALF_PERIOD + whole;
}

void board_run(struct board *board, sim_time until)
{
    while ((board->now = earlier(next_model_step(board), board->next_core_edge)) < until) {
        if (board->now != board->next_core_edge) {
            step_a_model(board);
            continue;
        }
        board->next_core_edge += next_half_period(board);
        board->gateware->core_clock = !board->gateware->core_clock;
        board_evaluate(board);
    }
    board->now = until;
    panel_watch(&board->panel, board->now);
}

bool board_control(struct board *board, unsigned request, unsigned value)
{
    board_run(board, board->now + MICROFRAME);
    bool accepted = chip_control(&board->chip, request, value);
    if (board->chip.mode != CHIP_MODE_MPSSE)
        mpsse_reset(&board->mpsse);
    board_run(board, board->now + MICROFRAME);
    return accepted;
}

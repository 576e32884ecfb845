#include "sim/run/schedule.h"

#include "sim/boards/link_wiring.h"
#include "sim/boards/tiles.h"

static sim_time next_model_step(const struct board *board, const struct faults *faults)
{
    sim_time port_a = earlier(board->next_link_step, board->chip.next_step);
    sim_time port_b = earlier(board->port_b.mpsse.next_step, board->port_b.chip.next_step);
    sim_time panel = earlier(board->panel.next_step, board->switches.next_step);
    return earlier(earlier(port_a, port_b), earlier(panel, faults->next_step));
}

static void step_a_model(struct board *board, struct faults *faults)
{
    if (board->now == faults->next_step) {
        faults_step(faults, board);
    } else if (board->now == board->next_link_step) {
        link_wiring_step(board);
    } else if (board->now == board->port_b.mpsse.next_step) {
        link_wiring_step_port_b(board);
    } else if (board->now == board->port_b.chip.next_step) {
        chip_step(&board->port_b.chip, board->now);
    } else if (board->now == board->chip.next_step) {
        chip_step(&board->chip, board->now);
    } else {
        board_step_keys(board);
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

void schedule_run(struct board *board, struct faults *faults, sim_time until)
{
    while ((board->now = earlier(next_model_step(board, faults), board->next_core_edge)) < until) {
        if (board->now != board->next_core_edge) {
            step_a_model(board, faults);
            continue;
        }
        board->next_core_edge += next_half_period(board);
        board->gateware->core_clock = !board->gateware->core_clock;
        board_evaluate(board);
        if (board->tiles)
            tiles_follow_clock(board);
    }
    board->now = until;
    panel_watch(&board->panel, board->now);
    // A tile without a bitstream gives its keys no power.
    struct board *tile = NULL;
    for (unsigned index = 1; (tile = board_or_tile(board, index)); index++)
        if (tile->state == FPGA_RUNS_OURS)
            panel_watch(&tile->panel, until);
}

bool schedule_control(struct board *board, struct faults *faults, struct chip_request *request)
{
    bool for_port_b = chip_port_of(request) == 1;
    struct chip *chip = for_port_b ? &board->port_b.chip : &board->chip;
    struct mpsse *mpsse = for_port_b ? &board->port_b.mpsse : &board->mpsse;
    schedule_run(board, faults, board->now + MICROFRAME);
    bool accepted = !(for_port_b && board->type->has_fifo) && chip_control(chip, request);
    if (chip->mode != CHIP_MODE_MPSSE)
        mpsse_reset(mpsse);
    if (accepted && chip->next_step == NEVER)
        chip->next_step = mpsse->next_step = board->now;
    schedule_run(board, faults, board->now + MICROFRAME);
    return accepted;
}

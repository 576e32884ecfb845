#include "sim/run/faults.h"

#include "sim/boards/configuration.h"
#include "sim/boards/tiles.h"

// This is shorter than a bit of any key, so a fault's delay counts from the data line's first
// change.
static const sim_time POLL_INTERVAL = NS(50);

static struct key *key_of(const struct faults *faults, struct board *board)
{
    uint64_t key = faults->next.key;
    const struct board *wired_to = board_with_key(board, &key);
    return wired_to->panel.keys[key];
}

static void inject(struct faults *faults, struct board *board)
{
    faults->next_step = NEVER;
    if (faults->next.kind == IK_SIM_RESET_FPGA)
        board_reconfigure(board, CONFIGURATION_TIME);
    else if (faults->next.kind == IK_SIM_PRESS_RESET)
        configuration_press_reset(board);
    else if (faults->next.kind == IK_SIM_CYCLE_KEY)
        key_cycle_power(key_of(faults, board), board->now);
    else if (faults->next.kind == IK_SIM_FORGIVE)
        *board->log = (struct violations){.skipped = board->log->skipped};
    else if (faults->next.kind == IK_SIM_CUT_SECOND_LANE)
        board->port_b.cut = true;
    else if (faults->next.kind >= IK_SIM_STALL_SECOND_LANE)
        board->port_b.stalled = faults->next.kind == IK_SIM_STALL_SECOND_LANE;
    else
        board->link_stalled = faults->next.kind == IK_SIM_STALL_LINK;
}

void faults_arm(struct faults *faults, struct board *board, struct ik_sim_fault fault)
{
    faults->next = fault;
    faults->armed_at = faults->next_step = board->now;
    if (fault.delay_ns == 0)
        inject(faults, board);
}

void faults_step(struct faults *faults, struct board *board)
{
    if (faults->armed_at == NEVER) {
        inject(faults, board);
    } else if (key_of(faults, board)->data_changed < faults->armed_at) {
        faults->next_step = board->now + POLL_INTERVAL;
    } else {
        faults->armed_at = NEVER;
        faults->next_step = board->now + NS(faults->next.delay_ns);
    }
}

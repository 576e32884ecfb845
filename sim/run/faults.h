// Faults that a test can inject into a virtual board, at once or in the middle of a transfer.
#ifndef SIM_FAULTS_H
#define SIM_FAULTS_H

#include "lib/usb/sim_messages.h"
#include "sim/boards/board.h"

// To initialise it, set `next_step` to NEVER.
struct faults {
    struct ik_sim_fault next;
    sim_time armed_at; // This becomes NEVER once the key's data line has changed.
    sim_time next_step;
};

// Schedules a fault, or injects it at once if it has no delay. It replaces any pending fault.
void faults_arm(struct faults *faults, struct board *board, struct ik_sim_fault fault);
// Call at `next_step`.
void faults_step(struct faults *faults, struct board *board);

#endif

// Mishaps that a test can bring on a virtual board, at once or in the middle of a transfer.
#ifndef SIM_FAULTS_H
#define SIM_FAULTS_H

#include "lib/usb/sim_messages.h"
#include "sim/boards/board.h"

// Starts with a `next_step` of NEVER.
struct faults {
    struct ik_sim_fault next;
    sim_time armed_at; // NEVER once the data line has moved.
    sim_time next_step;
};

// Replaces a fault that has yet to strike.
void faults_arm(struct faults *faults, struct board *board, struct ik_sim_fault fault);
// Call at `next_step`.
void faults_step(struct faults *faults, struct board *board);

#endif

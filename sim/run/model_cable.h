// Connects the behavioural model to a client's USB transfers, in place of the FTDI chip's model.
// Its time is the computer's real time.
#ifndef SIM_RUN_MODEL_CABLE_H
#define SIM_RUN_MODEL_CABLE_H

#include "sim/behaviour/head.h"
#include "sim/boards/tiles.h"

struct model_cable {
    struct board *board;
    struct model models[MOST_TILES]; // One for each ribbon of a head, or else only the first.
    struct model_head head;
    bool is_instant; // As in struct model_build. Set it before the first power-up.
    sim_time epoch;
    unsigned writes_done, reads_pending;
    bool notifies; // The client has sent IK_SIM_NOTIFY.
};

// Resets the model: at the start, with the FPGA, or after a loss of power. The first call starts
// the clock.
void model_cable_power_up(struct model_cable *cable, struct board *board);
// Call this after tiles_set_fault(). A damaged ribbon carries nothing at all here.
void model_cable_follow_fault(struct model_cable *cable, unsigned ribbon);
// Brings the board's `now` up to date.
void model_cable_update_time(struct model_cable *cable);

void model_cable_write(struct model_cable *cable, const uint8_t *bytes, size_t count);
// Tells the client which transfers have finished. If none has, it sleeps briefly and tries once
// more.
void model_cable_report(struct model_cable *cable, int socket);
// Runs the commands that are due, so that a violation can be reported ahead of their status.
void model_cable_run(struct model_cable *cable);
// Tells the client which transfers have finished. Returns the time until more may have, without a
// further request, or NEVER.
sim_time model_cable_notify(struct model_cable *cable, int socket);

#endif

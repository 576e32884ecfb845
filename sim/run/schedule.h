// The scheduler, which advances simulated time to whichever clock edge, model or fault is due next.
#ifndef SIM_RUN_SCHEDULE_H
#define SIM_RUN_SCHEDULE_H

#include "sim/run/faults.h"

void schedule_run(struct board *board, struct faults *faults, sim_time until);
// Sends a USB vendor request to the FTDI chip, which takes two microframes. Returns false if the
// chip refuses it.
bool schedule_control(struct board *board, struct faults *faults, struct chip_request *request);

#endif

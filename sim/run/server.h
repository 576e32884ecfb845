// Serves a virtual board to its clients. Time moves only when one of them asks,
// so a run does not depend on the speed of the machine.
#ifndef SIM_SERVER_H
#define SIM_SERVER_H

#include "sim/run/arguments.h"

// Returns when the client on `owner` has gone. Others may connect through
// `listener`, unless that is -1, and are told to keep real time if `live`.
void serve(struct board *board, int owner, int listener, const struct arguments *arguments);

#endif

// Serves a virtual board to its clients, with the messages of host/lib/usb/sim_messages.h. The
// gateware's time advances only when a client asks, so a run does not depend on the speed of the
// machine. The behavioural model runs in real time instead.
#ifndef SIM_SERVER_H
#define SIM_SERVER_H

#include "sim/run/arguments.h"

// Returns when the client on the socket `owner` has gone. Other clients may connect through
// `listener`, unless that is -1. With `arguments->live`, they are told to keep to real time.
void serve(struct board *board, int owner, int listener, const struct arguments *arguments);

#endif

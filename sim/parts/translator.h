// SN74LVC8T245s between a port's pins and its keys, with their direction pin.
#ifndef SIM_TRANSLATOR_H
#define SIM_TRANSLATOR_H

#include "sim/base/violations.h"

#include <stdbool.h>

// Starts zeroed. A call at time 0 sets the state at power-up.
struct translator {
    bool pads_off, reversed;
    sim_time changed;
};

// Objects if the FPGA and the translators could drive the 3.3 V side at once.
void translator_turn(struct translator *translator, struct violations *log, sim_time now,
                     bool pads_off, bool reversed);

#endif

// Models the direction of the SN74LVC8T245 level translators between a port's pins and its keys.
#ifndef SIM_TRANSLATOR_H
#define SIM_TRANSLATOR_H

#include "sim/base/violations.h"

#include <stdbool.h>

// Zero it to initialise it. A call at time 0 sets its state at power-up.
struct translator {
    bool pads_off, reversed;
    sim_time changed;
};

// Reports a violation if the FPGA and the translators could both drive the 3.3 V side at once.
void translator_turn(struct translator *translator, struct violations *log, sim_time now,
                     bool pads_off, bool reversed);

#endif

// Sixteen chains of sixteen SN74AHCT595s' outputs, on one shift clock and one latch.
#ifndef SIM_CHAINS_H
#define SIM_CHAINS_H

#include "sim/base/violations.h"

#include <stdbool.h>

enum { CHAIN_DEPTH = 16 };

struct chain_pins {
    uint16_t data; // A bit for each chain.
    bool shift, latch;
};

struct chains {
    struct violations *log;
    struct chain_pins pins;
    sim_time data_changed, shift_rose, shift_changed, latch_changed;
    uint16_t shifted[CHAIN_DEPTH], outputs[CHAIN_DEPTH];
};

// They power up holding anything.
void chains_init(struct chains *chains, struct violations *log);
// True if the outputs were latched.
bool chains_drive(struct chains *chains, sim_time now, struct chain_pins pins);

#endif

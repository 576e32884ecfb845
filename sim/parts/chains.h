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

// How a chain's second chip takes over from its first. QH' may change 1 ns after the clock, and
// SER needs 2 ns of hold, so a plain wire will not do.
enum cascade {
    CASCADE_DIRECT,
    CASCADE_BUFFERED, // Through a 74LVC244 channel, with both chips on one clock wire.
    CASCADE_INVERTED, // The second chips get their clock through a 74LVC240.
};

struct chain_wiring {
    const char *name;
    sim_time max_skew;       // By which wires and slow edges may move any signal.
    sim_time neighbour_skew; // Between two chips on one clock wire.
    enum cascade cascade;
};

// "board", "ribbon" or "breadboard", as docs/wiring-wall.md has them. Otherwise NULL.
const struct chain_wiring *chain_wiring_named(const char *name);

struct chains {
    struct violations *log;
    const struct chain_wiring *wiring;
    bool cascaded; // Keys hang on the second chips.
    struct chain_pins pins;
    sim_time data_changed, shift_rose, shift_changed, latch_changed, latch_rose;
    uint16_t shifted[CHAIN_DEPTH], outputs[CHAIN_DEPTH];
};

// They power up holding anything, on a circuit board.
void chains_init(struct chains *chains, struct violations *log);
// True if the outputs were latched.
bool chains_drive(struct chains *chains, sim_time now, struct chain_pins pins);

#endif

// Models a wall's 16 chains of two SN74AHCT595 shift registers, which share one shift clock and one
// latch signal. It checks their setup times, hold times and pulse widths.
#ifndef SIM_CHAINS_H
#define SIM_CHAINS_H

#include "sim/base/violations.h"

#include <stdbool.h>

enum { CHAIN_DEPTH = 16 };

struct chain_pins {
    uint16_t data; // A bit for each chain.
    bool shift, latch;
};

// How the output QH' of a chain's first chip reaches the input SER of its second. QH' may change 1
// ns after the clock, and SER needs 2 ns of hold, so a direct connection is not safe.
enum cascade {
    CASCADE_DIRECT,
    CASCADE_BUFFERED, // Through a 74LVC244 channel, with both chips on one clock wire.
    CASCADE_INVERTED, // The second chips get their clock through a 74LVC240.
};

struct chain_wiring {
    const char *name;
    sim_time max_skew;       // The most that wires and slow edges may shift any signal in time.
    sim_time neighbour_skew; // The skew between two chips on one clock wire.
    enum cascade cascade;
    // The FPGA's pins have the worst duty cycle, jitter and skew of its datasheet. Otherwise they
    // have none.
    bool has_worst_fpga;
};

// Returns the wiring "worst-board", "ribbon" or "breadboard" of docs/timing.md, or "board", which
// is the only one that works at 48 MHz. Returns NULL for any other name.
const struct chain_wiring *chain_wiring_named(const char *name);
// The most that the wiring and the FPGA may shift one signal against another.
sim_time chain_wiring_uncertainty(const struct chain_wiring *wiring);

struct chains {
    struct violations *log;
    const struct chain_wiring *wiring;
    bool cascaded; // Keys are wired to the second chips too.
    struct chain_pins pins;
    sim_time data_changed, shift_rose, shift_changed, latch_changed, latch_rose;
    uint16_t shifted[CHAIN_DEPTH], outputs[CHAIN_DEPTH];
};

// The registers start with arbitrary contents, and the wiring starts as "board".
void chains_init(struct chains *chains, struct violations *log);
// Returns true if the outputs were latched.
bool chains_drive(struct chains *chains, sim_time now, struct chain_pins pins);

#endif

// The keys' contacts, with their bounce, and the chain of 74HC165s that reads them.
#ifndef SIM_SWITCHES_H
#define SIM_SWITCHES_H

#include "sim/base/violations.h"

#include <stdbool.h>
#include <stddef.h>

enum { SWITCHES_MAX = 256 };

struct press {
    unsigned input; // Its place in the chain.
    sim_time start, end, bounce;
    unsigned number; // Given by switches_press().
};

struct switches {
    struct violations *log;
    struct press *presses;
    size_t press_count;
    unsigned presses_ever;

    sim_time shortest_state; // The least for which a contact that a person moves stays so.

    bool load_n, clock;
    sim_time load_changed, clock_changed;
    bool closed[SWITCHES_MAX]; // As last loaded.
    unsigned shifted;

    enum { CHAIN_WORKS, CHAIN_STUCK_LOW, CHAIN_STUCK_HIGH } fault;
    bool output;
    sim_time next_step; // When the output follows.
};

void switches_init(struct switches *switches, struct violations *log);
void switches_release(struct switches *switches);

// False if memory ran out.
bool switches_press(struct switches *switches, struct press press);
// Ends the input's presses that would last beyond `now`, but none before it has settled.
void switches_end_presses(struct switches *switches, unsigned input, sim_time now);
// True if no contact will move again, and the last has long been still.
bool switches_at_rest(struct switches *switches, sim_time now);

// Sets `closed`.
void switches_load(struct switches *switches, sim_time now);

void switches_drive(struct switches *switches, sim_time now, bool load_n, bool clock);
// Call at `next_step`.
void switches_step(struct switches *switches);

#endif

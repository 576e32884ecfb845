// Models the keys' contacts, with their bounce, and the chain of 74HC165s that reads them.
#ifndef SIM_SWITCHES_H
#define SIM_SWITCHES_H

#include "sim/base/violations.h"

#include <stdbool.h>
#include <stddef.h>

enum { SWITCHES_MAX = 256 };

struct press {
    unsigned input; // The contact's position in the chain.
    sim_time start, end, bounce;
    unsigned number; // A serial number, which switches_press() assigns.
};

struct switches {
    struct violations *log;
    struct press *presses;
    size_t press_count;
    unsigned presses_ever;

    // The least time for which a contact stays down or up, so that a quick click is seen.
    sim_time shortest_state;

    bool load_n, clock;
    sim_time load_changed, clock_changed;
    bool closed[SWITCHES_MAX]; // The contacts' states at the last load.
    unsigned shifted;

    enum { CHAIN_WORKS, CHAIN_STUCK_LOW, CHAIN_STUCK_HIGH } fault;
    bool output;
    sim_time next_step; // When `output` next takes its new value.
};

void switches_init(struct switches *switches, struct violations *log);
void switches_release(struct switches *switches);

// Schedules a press. Returns false if memory ran out.
bool switches_press(struct switches *switches, struct press press);
// Ends the input's presses at `now`. A press still lasts for `shortest_state`, or until it has
// stopped bouncing if that is 0.
void switches_end_presses(struct switches *switches, unsigned input, sim_time now);
// Forgets the presses that ended long ago. Returns true if no others remain.
bool switches_at_rest(struct switches *switches, sim_time now);

// The first time from `now` on at which a contact may move, or NEVER.
sim_time switches_next_move(const struct switches *switches, sim_time now);

// Samples every contact into `closed`, as the 74HC165s do on a load pulse.
void switches_load(struct switches *switches, sim_time now);

void switches_drive(struct switches *switches, sim_time now, bool load_n, bool clock);
// Call at `next_step`.
void switches_step(struct switches *switches);

#endif

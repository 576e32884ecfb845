#include "sim/parts/chains.h"

#include <string.h>

static const sim_time SETUP = NS(3), HOLD = NS(2), SHIFT_TO_LATCH = NS(5), PULSE = NS(11) / 2;
static const sim_time CASCADE_SOONEST = NS(1), CASCADE_LATEST = NS(114) / 10;
// The clocks reach the chips through buffers, and the data does not.
static const sim_time BUFFER_SOONEST = NS(15) / 10, BUFFER_LATEST = NS(59) / 10;
static const sim_time INVERTER_SOONEST = NS(13) / 10, INVERTER_LATEST = NS(65) / 10;

// Lattice FPGA-DS-02008: the PLL's duty cycle is 40 to 60%, its period jitter is 5% of the period,
// and two output pins differ by up to 0.51 ns.
static const sim_time CORE_PERIOD = PERIOD_OF_HZ(48000000);
static const sim_time DUTY_ERROR = PERIOD_OF_HZ(48000000) / 10,
                      JITTER = PERIOD_OF_HZ(48000000) / 20;
static const sim_time PIN_SKEW = NS(51) / 100;

enum { CHIP_DEPTH = CHAIN_DEPTH / 2 };

static const struct chain_wiring WIRINGS[] = {
    {"board", NS(1), NS(1) / 3, CASCADE_BUFFERED, false},
    {"worst-board", NS(1), NS(1) / 3, CASCADE_INVERTED, true},
    {"ribbon", NS(10), NS(10), CASCADE_INVERTED, true},
    {"breadboard", NS(30), NS(30), CASCADE_INVERTED, true},
};

const struct chain_wiring *chain_wiring_named(const char *name)
{
    for (size_t i = 0; i < sizeof WIRINGS / sizeof WIRINGS[0]; i++)
        if (strcmp(WIRINGS[i].name, name) == 0)
            return &WIRINGS[i];
    return NULL;
}

void chains_init(struct chains *chains, struct violations *log)
{
    *chains = (struct chains){.log = log, .wiring = WIRINGS};
    chains->data_changed = chains->shift_rose = LONG_AGO;
    chains->shift_changed = chains->latch_changed = chains->latch_rose = LONG_AGO;
    for (unsigned depth = 0; depth < CHAIN_DEPTH; depth++)
        chains->shifted[depth] = chains->outputs[depth] = (uint16_t)(0x9E37 * (depth + 1));
}

sim_time chain_wiring_uncertainty(const struct chain_wiring *wiring)
{
    return wiring->max_skew + (wiring->has_worst_fpga ? JITTER + PIN_SKEW : 0);
}

// Checks the time between two edges of one FPGA pin. The duty cycle matters only if they come from
// different edges of the core's clock.
static void require(struct chains *chains, sim_time now, const char *what, sim_time since,
                    sim_time least)
{
    bool has_odd_halves = (now - since + CORE_PERIOD / 4) / (CORE_PERIOD / 2) % 2;
    if (chains->wiring->has_worst_fpga)
        least += JITTER + (has_odd_halves ? DUTY_ERROR : 0);
    require_time(chains->log, now, "SN74AHCT595", what, now - since, least);
}

static void require_across_pins(struct chains *chains, sim_time now, const char *what,
                                sim_time since, sim_time least)
{
    require(chains, now, what, since, least + (chains->wiring->has_worst_fpga ? PIN_SKEW : 0));
}

// Checks the timing from a chain's first chip to its second, when both shift on the same edge.
static void check_cascade(struct chains *chains, sim_time now)
{
    const struct chain_wiring *wiring = chains->wiring;
    bool buffered = wiring->cascade == CASCADE_BUFFERED;
    require(chains, now, "the cascade's hold",
            now - CASCADE_SOONEST - (buffered ? BUFFER_SOONEST : 0), HOLD + wiring->neighbour_skew);
    require(chains, now, "the time for the cascade", chains->shift_rose,
            CASCADE_LATEST + (buffered ? BUFFER_LATEST : 0) + SETUP + wiring->neighbour_skew);
}

static void shift_chip(struct chains *chains, unsigned first, uint16_t data)
{
    memmove(chains->shifted + first + 1, chains->shifted + first, (CHIP_DEPTH - 1) * sizeof data);
    chains->shifted[first] = data;
}

static void move_shift_clock(struct chains *chains, sim_time now, bool rises)
{
    sim_time max_skew = chains->wiring->max_skew;
    bool inverted = chains->wiring->cascade == CASCADE_INVERTED;
    require(chains, now, "a phase of the shift clock", chains->shift_changed, PULSE + 2 * max_skew);
    if (rises || inverted)
        require_across_pins(chains, now, "the time from latch to shift", chains->latch_rose,
                            BUFFER_LATEST + max_skew);
    if (chains->cascaded && inverted && rises)
        require(chains, now, "the cascade's hold", chains->shift_changed,
                HOLD - CASCADE_SOONEST + INVERTER_LATEST - BUFFER_SOONEST + max_skew);
    if (chains->cascaded && inverted && !rises)
        require(chains, now, "the time for the cascade", chains->shift_rose,
                CASCADE_LATEST + SETUP + BUFFER_LATEST - INVERTER_SOONEST + max_skew);
    if (chains->cascaded && !inverted && rises)
        check_cascade(chains, now);

    chains->shift_changed = now;
    if (rises != inverted)
        shift_chip(chains, CHIP_DEPTH, chains->shifted[CHIP_DEPTH - 1]);
    if (rises) {
        require_across_pins(chains, now, "data setup", chains->data_changed,
                            SETUP + BUFFER_LATEST + max_skew);
        chains->shift_rose = now;
        shift_chip(chains, 0, chains->pins.data);
    }
}

// The checks are pessimistic: a clock buffer's whole delay is added to the setup time too, although
// that delay can only help there.
bool chains_drive(struct chains *chains, sim_time now, struct chain_pins pins)
{
    struct chain_pins before = chains->pins;
    sim_time max_skew = chains->wiring->max_skew;
    chains->pins = pins;
    if (pins.data != before.data) {
        require_across_pins(chains, now, "data hold", chains->shift_rose,
                            HOLD + BUFFER_LATEST + max_skew);
        chains->data_changed = now;
    }
    if (pins.shift != before.shift)
        move_shift_clock(chains, now, pins.shift);

    if (pins.latch == before.latch)
        return false;
    require(chains, now, "a phase of the latch", chains->latch_changed, PULSE + 2 * max_skew);
    chains->latch_changed = now;
    if (pins.latch) {
        require_across_pins(chains, now, "the time from shift to latch", chains->shift_rose,
                            SHIFT_TO_LATCH + BUFFER_LATEST + max_skew);
        chains->latch_rose = now;
        memcpy(chains->outputs, chains->shifted, sizeof chains->outputs);
    }
    return pins.latch;
}

#include "sim/parts/chains.h"

#include <string.h>

static const sim_time SETUP = NS(3), HOLD = NS(2), SHIFT_TO_LATCH = NS(5), PULSE = NS(11) / 2;
// The clocks reach the chips through buffers, and the data does not.
static const sim_time SKEW = NS(5);

void chains_init(struct chains *chains, struct violations *log)
{
    *chains = (struct chains){.log = log};
    chains->data_changed = chains->shift_rose = LONG_AGO;
    chains->shift_changed = chains->latch_changed = LONG_AGO;
    for (unsigned depth = 0; depth < CHAIN_DEPTH; depth++)
        chains->shifted[depth] = chains->outputs[depth] = (uint16_t)(0x9E37 * (depth + 1));
}

static void require(struct chains *chains, sim_time now, const char *what, sim_time since,
                    sim_time least)
{
    require_time(chains->log, now, "SN74AHCT595", what, now - since, least);
}

bool chains_drive(struct chains *chains, sim_time now, struct chain_pins pins)
{
    struct chain_pins before = chains->pins;
    chains->pins = pins;
    if (pins.data != before.data) {
        require(chains, now, "data hold", chains->shift_rose, HOLD + SKEW);
        chains->data_changed = now;
    }

    if (pins.shift != before.shift) {
        require(chains, now, "a phase of the shift clock", chains->shift_changed, PULSE);
        chains->shift_changed = now;
    }
    if (pins.shift && !before.shift) {
        require(chains, now, "data setup", chains->data_changed, SETUP + SKEW);
        chains->shift_rose = now;
        memmove(chains->shifted + 1, chains->shifted, sizeof chains->shifted - sizeof pins.data);
        chains->shifted[0] = pins.data;
    }

    if (pins.latch == before.latch)
        return false;
    require(chains, now, "a phase of the latch", chains->latch_changed, PULSE);
    chains->latch_changed = now;
    if (pins.latch) {
        require(chains, now, "the time from shift to latch", chains->shift_rose,
                SHIFT_TO_LATCH + SKEW);
        memcpy(chains->outputs, chains->shifted, sizeof chains->outputs);
    }
    return pins.latch;
}

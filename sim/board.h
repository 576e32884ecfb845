// A virtual board: the real gateware between a model of the FTDI chip and models
// of the keys, and the clock that moves them all.
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include "ftdi/mpsse.h"
#include "gateware.h"
#include "panel.h"
#include "switches.h"
#include "translator.h"

struct board;

struct board_type {
    const char *name;
    const char *usb_product;
    unsigned ports, keys_a_port;
    sim_time skew; // The most that the translators shift data against the clock.
    struct gateware *(*gateware)(int seed);
    // Carries the FPGA's pins to the panel and back. Called when either side has changed.
    void (*wire)(struct board *board);
};

extern const struct board_type board_icebreaker;

struct board {
    const struct board_type *type;
    struct gateware *gateware;
    enum { BITSTREAM_OURS, BITSTREAM_NONE, BITSTREAM_OTHER } bitstream;
    unsigned clock_jumpers, read_jumpers; // A bit for each port.

    sim_time now, next_core_edge;
    uint64_t wired_pins;
    struct violations log;
    struct chip chip;
    struct mpsse mpsse;
    struct panel panel;
    struct switches switches;
    struct translator translators[PANEL_MAX_PORTS];
};

// Add the panel's ports and set the jumpers between these two.
void board_init(struct board *board, const struct board_type *type);
void board_power_up(struct board *board, int seed);
void board_release(struct board *board);

// A key's place in the chain of switches: each port has all of its places, used or not.
unsigned board_switch_of(const struct board *board, unsigned key);

void board_run(struct board *board, sim_time until);
// A vendor request to the FTDI chip. False if it is refused.
bool board_control(struct board *board, unsigned request, unsigned value);

#endif

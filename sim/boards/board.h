// A virtual board: the real gateware between a model of the FTDI chip and models
// of the keys.
#ifndef SIM_BOARD_H
#define SIM_BOARD_H

#include "sim/boards/gateware.h"
#include "sim/ftdi/mpsse.h"
#include "sim/ftdi/sync_fifo.h"
#include "sim/keys/panel.h"
#include "sim/parts/chains.h"
#include "sim/parts/flash.h"
#include "sim/parts/switches.h"
#include "sim/parts/translator.h"

#define CORE_HALF_PERIOD (PERIOD_OF_HZ(48000000) / 2)
// A real FPGA takes far longer. To a key, this is as good as for ever.
#define CONFIGURATION_TIME US(500)

struct board;

struct board_type {
    const char *name;
    bool has_fifo; // An FT232H, and not the iCEBreaker's FT2232H.
    bool has_chains;
    unsigned ports, keys_per_port;
    sim_time data_late, data_early; // See key_options.
    struct gateware *(*gateware)(int seed);
    // Carries the FPGA's pins to the panel and back. Called when either side has changed.
    void (*wire)(struct board *board);
};

extern const struct board_type board_icebreaker, board_icebreaker_wall, board_hx8k;

struct board {
    const struct board_type *type;
    struct gateware *gateware;
    enum { BITSTREAM_OURS, BITSTREAM_NONE, BITSTREAM_OTHER } bitstream;
    enum { FPGA_RUNS_OURS, FPGA_IDLE, FPGA_HELD, FPGA_BOOTING } state;
    sim_time button_released, booted;
    struct flash flash;                   // Has no bytes unless a programmer is expected.
    unsigned clock_jumpers, read_jumpers; // A bit for each port.

    int seed;
    sim_time drift_ppm; // By which the core clock is slower than the link's clock expects.
    sim_time drift;     // What has built up, in millionths of a unit of time.

    sim_time now, next_core_edge, next_link_step;
    uint64_t wired_pins; // As `wire` last saw them.
    struct violations log;
    bool link_stalled; // The FTDI chip moves no more bytes to or from the FPGA.
    struct chip chip;
    struct mpsse mpsse;
    struct {
        struct chip chip;
        struct mpsse mpsse;
        bool cut, stalled; // Its jumpers are open; it moves no more bytes.
    } port_b;              // Of an FT2232H. It rests until it is first used.
    struct sync_fifo fifo;
    struct chains chains;
    struct panel panel;
    struct switches switches;
    struct translator translators[PANEL_MAX_PORTS];
};

// Add the panel's ports and set the jumpers, seed and clock, between these two.
void board_init(struct board *board, const struct board_type *type);
void board_power_up(struct board *board);
// The FPGA forgets all, and is still for a while. All else keeps its state.
void board_reconfigure(struct board *board, sim_time downtime);
void board_release(struct board *board);

// A key's place in the chain of switches: each port has all of its places, used or not.
unsigned board_switch_of(const struct board *board, unsigned key);

// Brings the gateware's outputs, and all that is wired to them, up to date.
void board_evaluate(struct board *board);

#endif

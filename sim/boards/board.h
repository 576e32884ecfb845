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
// A real FPGA takes far longer to configure, but this is long enough for a key to notice that its
// clock has stopped.
#define CONFIGURATION_TIME US(500)

struct board;
struct tiles;

struct board_type {
    const char *name;
    bool has_fifo; // The USB chip is an FT232H. Otherwise it is the iCEBreaker's FT2232H.
    bool has_chains;
    unsigned ports, keys_per_port;
    sim_time data_late, data_early; // See key_options.
    struct gateware *(*gateware)(int seed);
    // Passes the FPGA's outputs to the panel, and the panel's levels to the FPGA's inputs. It is
    // called when either side has changed.
    void (*wire)(struct board *board);
};

extern const struct board_type board_icebreaker, board_icebreaker_wall, board_hx8k, board_head,
    board_tile;

struct board {
    const struct board_type *type;
    struct gateware *gateware;
    enum { BITSTREAM_OURS, BITSTREAM_NONE, BITSTREAM_OTHER } bitstream;
    enum { FPGA_RUNS_OURS, FPGA_IDLE, FPGA_HELD, FPGA_BOOTING } state;
    sim_time button_released, booted;
    struct flash flash;                   // Its `bytes` are NULL unless --flash was given.
    unsigned clock_jumpers, read_jumpers; // A bit for each port.

    int seed;
    sim_time drift_ppm; // How much slower the core clock runs than its nominal rate.
    sim_time drift;     // The drift that is not yet applied, in millionths of a sim_time.

    sim_time now, next_core_edge, next_link_step;
    uint64_t wired_pins;    // The FPGA's outputs at the last call of `wire`.
    struct violations *log; // A head and its tiles share one.
    struct tiles *tiles;    // NULL unless it is a head.
    bool link_stalled;      // The FTDI chip moves no more bytes to or from the FPGA.
    struct usb_bus bus;
    struct chip chip;
    struct mpsse mpsse;
    struct {
        struct chip chip;
        struct mpsse mpsse;
        bool cut, stalled; // Faults: its wires to the FPGA are cut, or it moves no more bytes.
    } port_b;              // The FT2232H's port B, which is not simulated until it is first used.
    struct sync_fifo fifo;
    struct chains chains;
    struct panel panel;
    struct switches switches;
    struct translator translators[PANEL_MAX_PORTS];
};

// Between these two calls, add the panel's ports, and set the jumpers, the seed and the drift.
void board_init(struct board *board, const struct board_type *type, struct violations *log);
void board_power_up(struct board *board);
// Resets the FPGA, and stops its clock for `downtime`. All other parts keep their state.
void board_reconfigure(struct board *board, sim_time downtime);
void board_release(struct board *board);

// Returns a key's position in the chain of switches. Each port takes up `keys_per_port` positions,
// however many keys it has.
unsigned board_switch_of(const struct board *board, unsigned key);

// Switches all keys off and on.
void board_cycle_keys(struct board *board);
// Call at the `next_step` of the panel or of the switches.
void board_step_keys(struct board *board);

// Brings the gateware's outputs, and all that is wired to them, up to date.
void board_evaluate(struct board *board);

#endif

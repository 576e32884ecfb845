// Models the SPI slave configuration port of an iCE40, by the rules of Lattice's FPGA-TN-02001. It
// follows the bitstream's commands far enough to check its CRC, and to find its end.
#ifndef SIM_PARTS_SLAVE_PORT_H
#define SIM_PARTS_SLAVE_PORT_H

#include "sim/base/violations.h"

#include <stdbool.h>
#include <stddef.h>

enum { SLAVE_PORT_MOST_BYTES = 128 * 1024 };

struct slave_pins {
    bool reset_n, select_n, clock, data;
};

struct slave_port {
    struct violations *log;
    enum {
        SLAVE_UNCONFIGURED, // It ignores everything but a reset.
        SLAVE_IN_RESET,
        SLAVE_LISTENS,
        SLAVE_STARTS, // The bitstream has ended, and the design needs some more clocks.
        SLAVE_CONFIGURED
    } state;
    struct slave_pins pins;
    sim_time reset_changed, clock_rose, data_changed;
    unsigned lead_in_clocks, starting_clocks;

    // The progress through the bitstream.
    struct slave_parser {
        size_t bits;
        uint32_t recent, argument;
        bool has_preamble, has_good_crc;
        uint8_t command;
        unsigned argument_left, width, height;
        size_t data_left;
        uint16_t crc;
    } parser;
    uint8_t received[SLAVE_PORT_MOST_BYTES]; // The first `parser.bits / 8` are valid.
};

// Gives the FPGA power, while its pins are at these levels.
void slave_port_power_up(struct slave_port *port, struct violations *log, struct slave_pins pins);
// Call this whenever a pin changes, or once it is configured only when its reset does.
void slave_port_drive(struct slave_port *port, sim_time now, struct slave_pins pins);

// Writes a bitstream that the model accepts, for a simulation that has no real one. It needs up to
// `size` bytes, of which there must be a few thousand.
void slave_port_make_bitstream(uint8_t *bytes, size_t size);

#endif

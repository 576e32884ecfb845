// Models the SPI commands of the FT2232H's serial engine (MPSSE), wired as on an iCEBreaker. It
// reports a violation for any use of the pins that would disturb that board's flash or FPGA.
#ifndef SIM_FTDI_MPSSE_H
#define SIM_FTDI_MPSSE_H

#include "sim/base/violations.h"
#include "sim/ftdi/chip.h"

enum {
    ADBUS_SCK = 0x01,
    ADBUS_MOSI = 0x02,
    ADBUS_MISO = 0x04,
    ADBUS_SELECT = 0x08,
    ADBUS_FLASH_SELECT = 0x10,
    ADBUS_CDONE = 0x40,
    ADBUS_CRESET = 0x80,
};

struct mpsse {
    struct chip *chip;
    struct violations *log;
    sim_time next_step;
    bool is_port_b;   // Only the clock and data output of port B reach the FPGA.
    bool programming; // The host may reset a running FPGA, and use its flash.

    uint8_t levels, outputs; // The levels that the chip drives, and the pins that are outputs.
    uint8_t board_levels;    // The levels that the board drives, or pulls up.
    sim_time miso_changed;

    unsigned divisor;
    bool divide_by_5;
    uint8_t command[3];
    unsigned command_bytes;
    unsigned bytes_to_shift, bits_per_byte, half_bits_left;
    uint8_t outgoing, incoming;
};

void mpsse_init(struct mpsse *mpsse, struct chip *chip, struct violations *log);
// Releases all pins, as the chip does when it leaves MPSSE mode.
void mpsse_reset(struct mpsse *mpsse);
// Call at `next_step`.
void mpsse_step(struct mpsse *mpsse, sim_time now);

static inline uint8_t mpsse_pins(const struct mpsse *mpsse)
{
    return (uint8_t)((mpsse->levels & mpsse->outputs) | (mpsse->board_levels & ~mpsse->outputs));
}

static inline void mpsse_drive_miso(struct mpsse *mpsse, sim_time now, bool level)
{
    if (level != !!(mpsse->board_levels & ADBUS_MISO)) {
        mpsse->board_levels ^= ADBUS_MISO;
        mpsse->miso_changed = now;
    }
}

#endif

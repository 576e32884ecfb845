// Models the SPI flash that an FPGA boots from, with the commands that a programmer needs. Erasing
// and writing take no time. As on the real chip, each must be enabled first, and a write can only
// clear bits.
#ifndef SIM_PARTS_FLASH_H
#define SIM_PARTS_FLASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Only the start of the flash is modelled, which is enough for any iCE40 bitstream.
enum { FLASH_BYTES = 256 * 1024 };

struct flash_pins {
    bool selected, clock, data;
};

// To initialise it, set `bytes` and zero the rest.
struct flash {
    uint8_t *bytes;
    bool output;

    struct flash_pins pins;
    bool asleep, write_enabled;
    size_t bits; // The number of bits received since the flash was selected.
    uint8_t command, incoming, outgoing;
    uint32_t address;
};

void flash_drive(struct flash *flash, struct flash_pins pins);
// Returns true if the first page holds the preamble of an iCE40 bitstream.
bool flash_holds_bitstream(const struct flash *flash);

#endif

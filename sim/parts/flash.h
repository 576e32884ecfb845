// The SPI flash that an FPGA boots from, as far as a programmer needs it. Erasing and writing are
// over at once, but only a write that was enabled counts, and it can only clear bits.
#ifndef SIM_PARTS_FLASH_H
#define SIM_PARTS_FLASH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The bottom of the chip, which holds any iCE40's bitstream.
enum { FLASH_BYTES = 256 * 1024 };

struct flash_pins {
    bool selected, clock, data;
};

// Starts zeroed, but for `bytes`.
struct flash {
    uint8_t *bytes;
    bool output;

    struct flash_pins pins;
    bool asleep, write_enabled;
    size_t bits; // Since it was selected.
    uint8_t command, incoming, outgoing;
    uint32_t address;
};

void flash_drive(struct flash *flash, struct flash_pins pins);
// True if an iCE40 would find a bitstream's preamble.
bool flash_holds_bitstream(const struct flash *flash);

#endif

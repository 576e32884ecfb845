// The 93LC56 beside an FT232H. The chip reads it once, at power-up.
#ifndef SIM_FTDI_EEPROM_H
#define SIM_FTDI_EEPROM_H

#include <stdbool.h>
#include <stdint.h>

enum { EEPROM_WORDS = 128 };

// True if its checksum holds, and it sets the chip's port to be a FIFO.
bool eeprom_selects_fifo(const uint16_t words[EEPROM_WORDS]);

#endif

// The 93LC56 EEPROM that configures an FT232H. The FT232H reads it once, at power-up.
#ifndef SIM_FTDI_EEPROM_H
#define SIM_FTDI_EEPROM_H

#include <stdbool.h>
#include <stdint.h>

enum { EEPROM_WORDS = 128 };

// Returns true if the checksum is correct, and the contents configure the port as a FIFO.
bool eeprom_selects_fifo(const uint16_t words[EEPROM_WORDS]);

#endif

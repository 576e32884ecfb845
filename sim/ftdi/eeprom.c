#include "sim/ftdi/eeprom.h"

enum { PORT_TYPE_BITS = 0x000F, PORT_TYPE_FIFO = 1 };

bool eeprom_selects_fifo(const uint16_t words[EEPROM_WORDS])
{
    uint16_t sum = 0xAAAA;
    for (unsigned i = 0; i < EEPROM_WORDS - 1; i++) {
        sum ^= words[i];
        sum = (uint16_t)(sum << 1 | sum >> 15);
    }
    return sum == words[EEPROM_WORDS - 1] && (words[0] & PORT_TYPE_BITS) == PORT_TYPE_FIFO;
}

// Models the configuration of an iCEBreaker's FPGA. A low CRESET clears the FPGA, which then reads
// its flash over the pins that it shares with the FTDI chip.
#ifndef SIM_BOARDS_CONFIGURATION_H
#define SIM_BOARDS_CONFIGURATION_H

#include "sim/boards/board.h"

// Call whenever the chip's pins may have changed.
void configuration_step(struct board *board);
// Presses the reset button of an iCEBreaker v1.1a, which pulls CRESET low for a moment.
void configuration_press_reset(struct board *board);

#endif

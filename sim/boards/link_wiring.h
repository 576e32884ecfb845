// The wires between the FTDI chip and the FPGA.
#ifndef SIM_BOARDS_LINK_WIRING_H
#define SIM_BOARDS_LINK_WIRING_H

#include "sim/boards/board.h"

// Advances port A, or the FT232H's FIFO, by one step, and sets `next_link_step`.
void link_wiring_step(struct board *board);
// Call at `port_b.mpsse.next_step`.
void link_wiring_step_port_b(struct board *board);

#endif

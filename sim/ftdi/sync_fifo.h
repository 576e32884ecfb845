// Models the FT232H's synchronous FIFO. Its RXF# and TXE# flags rise at random moments, as the real
// chip's do between USB packets. Those are the moments at which faulty gateware would lose or
// repeat a byte.
#ifndef SIM_FTDI_SYNC_FIFO_H
#define SIM_FTDI_SYNC_FIFO_H

#include "sim/base/violations.h"
#include "sim/ftdi/chip.h"

// The FPGA's outputs. Each is true when it is active, whatever the polarity of its pin.
struct fifo_strobes {
    bool read, write, send_now, chip_drives, fpga_drives;
    uint8_t bus;
};

struct sync_fifo {
    struct chip *chip;
    struct violations *log;
    unsigned clocks; // The number of clocks since the FIFO mode began.

    bool has_data, has_room;
    uint8_t bus;

    struct fifo_strobes before;
    uint32_t random;
    unsigned data_stall, room_stall;
    sim_time send_now_began;
};

// Call at each rising clock edge, with the FPGA's pins as they were just before it.
void sync_fifo_clock(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins);
// Call this instead while the chip is in another mode.
void sync_fifo_rest(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins);

#endif

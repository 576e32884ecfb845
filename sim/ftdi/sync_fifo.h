// The FT232H's synchronous FIFO. Its flags rise without warning now and then, as the real
// chip's do between USB packets, which is when a link loses or doubles a byte.
#ifndef SIM_FTDI_SYNC_FIFO_H
#define SIM_FTDI_SYNC_FIFO_H

#include "sim/base/violations.h"
#include "sim/ftdi/chip.h"

// All active high.
struct fifo_strobes {
    bool read, write, send_now, chip_drives, fpga_drives;
    uint8_t bus;
};

struct sync_fifo {
    struct chip *chip;
    struct violations *log;
    unsigned clocks; // Since the mode began.

    bool has_data, has_room;
    uint8_t bus;

    struct fifo_strobes before;
    uint32_t random;
    unsigned data_stall, room_stall;
    sim_time send_now_began;
};

// A rising clock edge, with the FPGA's pins as they were just before it.
void sync_fifo_clock(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins);
// While the chip is in another mode.
void sync_fifo_rest(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins);

#endif

#include "sim/ftdi/sync_fifo.h"

static const sim_time SHORTEST_SEND_NOW = NS(250);

#define FIFO_VIOLATION(rule) violation(fifo->log, now, "FT232H", rule)

// Returns the number of clocks for which RXF# or TXE# stays high after a byte. That is one to eight
// about once in `spacing` bytes, and otherwise 0.
static unsigned stall_after_byte(struct sync_fifo *fifo, unsigned spacing)
{
    fifo->random = fifo->random * 1664525 + 1013904223;
    return (fifo->random >> 16) % spacing == 0 ? 1 + (fifo->random >> 8 & 7) : 0;
}

static void check(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins)
{
    // Each side takes most of a clock to release the bus.
    if ((pins.fpga_drives && (pins.chip_drives || fifo->before.chip_drives)) ||
        (pins.chip_drives && fifo->before.fpga_drives))
        FIFO_VIOLATION("the chip and the FPGA both drive the bus");
    if (pins.read && !(pins.chip_drives && fifo->before.chip_drives))
        FIFO_VIOLATION("OE# must fall a clock before RD#");
    // The FPGA's output enable has no I/O register, and needs a clock to take effect.
    if (pins.write && !(pins.fpga_drives && fifo->before.fpga_drives))
        FIFO_VIOLATION("WR# is low before the bus is driven");
}

static void follow_send_now(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins)
{
    if (pins.send_now && (pins.write || fifo->before.write))
        FIFO_VIOLATION("writes must stop before SIWU# falls, and until it has risen");
    if (pins.send_now && !fifo->before.send_now)
        fifo->send_now_began = now;
    if (pins.send_now || !fifo->before.send_now)
        return;
    require_time(fifo->log, now, "FT232H", "the pulse of SIWU#", now - fifo->send_now_began,
                 SHORTEST_SEND_NOW);
    fifo->chip->send_now |= fifo->chip->to_host.count > 0;
}

void sync_fifo_clock(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins)
{
    struct chip *chip = fifo->chip;
    check(fifo, now, pins);
    fifo->clocks += fifo->clocks < UINT32_MAX;
    fifo->data_stall -= fifo->data_stall > 0;
    fifo->room_stall -= fifo->room_stall > 0;

    if (pins.read && fifo->has_data && chip->from_host.count > 0) {
        chip_take(&chip->from_host);
        fifo->data_stall = stall_after_byte(fifo, 200);
    }
    if (pins.write && fifo->has_room) {
        chip_put(&chip->to_host, pins.bus);
        fifo->room_stall = stall_after_byte(fifo, 20);
    }
    follow_send_now(fifo, now, pins);

    fifo->before = pins;
    fifo->has_data = chip->from_host.count > 0 && fifo->data_stall == 0;
    fifo->has_room = chip_room(&chip->to_host) > 0 && fifo->room_stall == 0;
    fifo->bus = fifo->has_data ? chip->from_host.bytes[chip->from_host.first] : 0xA5;
}

void sync_fifo_rest(struct sync_fifo *fifo, sim_time now, struct fifo_strobes pins)
{
    if (fifo->clocks == 0 && pins.fpga_drives)
        FIFO_VIOLATION("the FPGA drives the bus while the chip is in another mode");
    *fifo = (struct sync_fifo){.chip = fifo->chip, .log = fifo->log};
}

// To save time, the gateware is evaluated at once only when the link clock rises. Any other change
// can wait for the next edge of the core clock.
#include "sim/boards/link_wiring.h"

#include "sim/boards/configuration.h"

// The positions of the link's pins in `link_in` and `link_out`, as the wrappers in sim/verilog
// assign them.
enum { SPI_OUT_MISO = 0x01, SPI_OUT_PSRAM_SELECT = 0x02 };
enum { SPI_IN_PORT_B = 8 };
enum { FIFO_OUT_RD_N = 8, FIFO_OUT_WR_N, FIFO_OUT_SIWU_N, FIFO_OUT_OE_N, FIFO_OUT_DRIVES };
enum { FIFO_IN_RXF_N = 8, FIFO_IN_TXE_N, FIFO_IN_DRIVES, FIFO_IN_CLOCK_RUNS };

static void step_spi(struct board *board)
{
    struct mpsse *mpsse = &board->mpsse;
    mpsse_step(mpsse, board->now);
    board->next_link_step = mpsse->next_step;
    configuration_step(board);
    if (board->state != FPGA_RUNS_OURS)
        return;

    struct gateware *gateware = board->gateware;
    uint8_t pins = mpsse_pins(mpsse);
    bool rising = pins & ADBUS_SCK && !gateware->link_clock;
    gateware->link_clock = pins & ADBUS_SCK;
    gateware->link_in = (gateware->link_in & ~0xFFU) | pins;
    if (rising)
        board_evaluate(board);

    if (!(gateware->link_out & SPI_OUT_PSRAM_SELECT))
        violation(board->log, board->now, board->type->name, "the PSRAM is selected");
    mpsse_drive_miso(mpsse, board->now, gateware->link_out & SPI_OUT_MISO);
}

static struct fifo_strobes strobes(const struct board *board)
{
    uint32_t pins = board->gateware->link_out;
    if (board->state != FPGA_RUNS_OURS)
        return (struct fifo_strobes){0};
    return (struct fifo_strobes){
        .read = !(pins >> FIFO_OUT_RD_N & 1),
        .write = !(pins >> FIFO_OUT_WR_N & 1),
        .send_now = !(pins >> FIFO_OUT_SIWU_N & 1),
        .chip_drives = !(pins >> FIFO_OUT_OE_N & 1),
        .fpga_drives = pins >> FIFO_OUT_DRIVES & 1,
        .bus = (uint8_t)pins,
    };
}

static void step_fifo(struct board *board)
{
    struct gateware *gateware = board->gateware;
    struct sync_fifo *fifo = &board->fifo;
    const sim_time period = PERIOD_OF_HZ(60000000);
    if (board->chip.mode != CHIP_MODE_SYNC_FIFO) {
        sync_fifo_rest(fifo, board->now, strobes(board));
        gateware->link_in = 1U << FIFO_IN_RXF_N | 1U << FIFO_IN_TXE_N;
        board->next_link_step = board->now + 60 * period;
        return;
    }

    // The clock's fall needs no evaluation of its own. Core edges come more often than rises of the
    // link clock, so one of them sees the low level in time.
    sync_fifo_clock(fifo, board->now, strobes(board));
    gateware->link_clock = true;
    board_evaluate(board);
    gateware->link_clock = false;
    gateware->link_in = fifo->bus | (unsigned)!fifo->has_data << FIFO_IN_RXF_N |
                        (unsigned)!fifo->has_room << FIFO_IN_TXE_N |
                        (unsigned)strobes(board).chip_drives << FIFO_IN_DRIVES |
                        1U << FIFO_IN_CLOCK_RUNS;
    board->next_link_step = board->now + period;
}

void link_wiring_step(struct board *board)
{
    if (board->link_stalled)
        board->next_link_step += US(1);
    else if (board->type->has_fifo)
        step_fifo(board);
    else
        step_spi(board);
}

// The FPGA sends nothing back on this lane, so even its clock edges can wait for the next core
// edge.
void link_wiring_step_port_b(struct board *board)
{
    struct mpsse *mpsse = &board->port_b.mpsse;
    if (board->port_b.stalled || board->link_stalled) {
        mpsse->next_step += US(1);
        return;
    }
    mpsse_step(mpsse, board->now);
    if (mpsse->outputs & ADBUS_MOSI && board->bitstream != BITSTREAM_OURS)
        violation(board->log, board->now, "FT2232H",
                  "port B drives a pin that is another design's output");
    uint32_t pins = board->port_b.cut ? 0xFF : mpsse_pins(mpsse);
    board->gateware->link_in = (board->gateware->link_in & 0xFF) | pins << SPI_IN_PORT_B;
}

#include "sim/boards/configuration.h"

static const sim_time BUTTON_TIME = MS(1);

static void boot(struct board *board)
{
    if (board->flash.bytes)
        board->bitstream = flash_holds_bitstream(&board->flash) ? BITSTREAM_OURS : BITSTREAM_NONE;
    board_reconfigure(board, 0);
}

static void serve_flash(struct board *board, uint8_t pins)
{
    flash_drive(&board->flash, (struct flash_pins){!(pins & ADBUS_FLASH_SELECT), pins & ADBUS_SCK,
                                                   pins & ADBUS_MOSI});
    mpsse_drive_miso(&board->mpsse, board->now, board->flash.output);
}

// If the FTDI chip drives the flash's select line during the boot, the FPGA gives up. It tries
// again only after another reset.
void configuration_step(struct board *board)
{
    uint8_t pins = mpsse_pins(&board->mpsse);
    if (!(pins & ADBUS_CRESET) || board->now < board->button_released) {
        board->state = FPGA_HELD;
        board->next_core_edge = NEVER;
        board->mpsse.board_levels &= (uint8_t)~ADBUS_CDONE;
        if (board->flash.bytes)
            serve_flash(board, pins);
    } else if (board->state == FPGA_HELD) {
        board->state = FPGA_BOOTING;
        board->booted = board->now + CONFIGURATION_TIME;
    } else if (board->state == FPGA_BOOTING && board->mpsse.outputs & ADBUS_FLASH_SELECT) {
        board->state = FPGA_IDLE;
    } else if (board->state == FPGA_BOOTING && board->now >= board->booted) {
        boot(board);
    }
}

void configuration_press_reset(struct board *board)
{
    board->button_released = board->now + BUTTON_TIME;
}

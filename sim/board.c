#include "board.h"

enum { LINK_OUT_MISO = 0x01, LINK_OUT_PSRAM_SELECT = 0x02 };

static const sim_time CORE_HALF_PERIOD = PERIOD_OF_HZ(48000000) / 2;

void board_init(struct board *board, const struct board_type *type)
{
    *board = (struct board){.type = type};
    chip_init(&board->chip, 4096);
    mpsse_init(&board->mpsse, &board->chip, &board->log);
}

static void evaluate(struct board *board)
{
    struct gateware *gateware = board->gateware;
    gateware->evaluate(gateware);
    if (gateware->panel_out != board->wired_pins) {
        board->wired_pins = gateware->panel_out;
        board->type->wire(board);
    }
}

// Only a rising SCK is evaluated at once: the next core edge is early enough for the rest.
static void update_spi(struct board *board)
{
    struct gateware *gateware = board->gateware;
    struct mpsse *mpsse = &board->mpsse;
    uint8_t pins = mpsse_pins(mpsse);
    bool rising = pins & ADBUS_SCK && !gateware->link_clock;
    gateware->link_clock = pins & ADBUS_SCK;
    gateware->link_in = pins;
    if (rising && board->bitstream == BITSTREAM_OURS)
        evaluate(board);

    bool miso = gateware->link_out & LINK_OUT_MISO || board->bitstream != BITSTREAM_OURS;
    if (miso != !!(mpsse->board_levels & ADBUS_MISO)) {
        mpsse->board_levels ^= ADBUS_MISO;
        mpsse->miso_changed = board->now;
    }
}

void board_power_up(struct board *board, int seed)
{
    board->gateware = board->type->gateware(seed);
    board->next_core_edge = NEVER;
    if (board->bitstream == BITSTREAM_NONE)
        board->mpsse.board_levels &= (uint8_t)~ADBUS_CDONE;
    if (board->bitstream != BITSTREAM_OURS)
        return;

    // The core clock starts off the link's grid, so that the two never share an edge.
    board->next_core_edge = CORE_HALF_PERIOD + 1;
    board->gateware->link_in = mpsse_pins(&board->mpsse);
    board->gateware->link_clock = true;
    board->gateware->evaluate(board->gateware);
    board->wired_pins = board->gateware->panel_out;
    board->type->wire(board);
    if (!(board->gateware->link_out & LINK_OUT_PSRAM_SELECT))
        violation(&board->log, 0, board->type->name, "the PSRAM is selected");
}

void board_release(struct board *board)
{
    board->gateware->destroy(board->gateware);
    chip_release(&board->chip);
    panel_release(&board->panel);
}

void board_run(struct board *board, sim_time until)
{
    for (;;) {
        sim_time link_step = earlier(board->mpsse.next_step, board->chip.next_step);
        sim_time limit = earlier(link_step, until);
        for (; board->next_core_edge < limit; board->next_core_edge += CORE_HALF_PERIOD) {
            board->now = board->next_core_edge;
            board->gateware->core_clock = !board->gateware->core_clock;
            evaluate(board);
        }
        if (link_step >= until)
            break;

        board->now = link_step;
        if (link_step == board->chip.next_step) {
            chip_step(&board->chip, board->now);
        } else {
            mpsse_step(&board->mpsse, board->now);
            update_spi(board);
        }
    }
    board->now = until;
    panel_watch(&board->panel, board->now);
}

bool board_control(struct board *board, unsigned request, unsigned value)
{
    board_run(board, board->now + MICROFRAME);
    bool accepted = chip_control(&board->chip, request, value);
    if (board->chip.mode != CHIP_MODE_MPSSE)
        mpsse_reset(&board->mpsse);
    board_run(board, board->now + MICROFRAME);
    return accepted;
}

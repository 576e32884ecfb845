#include "board.h"

enum { LINK_OUT_MISO = 0x01, LINK_OUT_PSRAM_SELECT = 0x02 };

static const sim_time CORE_HALF_PERIOD = PERIOD_OF_HZ(48000000) / 2;

void board_init(struct board *board, const struct board_type *type)
{
    *board = (struct board){.type = type};
    board->panel.next_step = NEVER;
    switches_init(&board->switches, &board->log);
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
    switches_release(&board->switches);
}

unsigned board_switch_of(const struct board *board, unsigned key)
{
    unsigned port = 0;
    while (key >= board->panel.ports[port].keys)
        key -= board->panel.ports[port++].keys;
    return port * board->type->keys_a_port + key;
}

static sim_time next_model_step(const struct board *board)
{
    return earlier(earlier(board->mpsse.next_step, board->chip.next_step),
                   earlier(board->panel.next_step, board->switches.next_step));
}

static void step_a_model(struct board *board)
{
    if (board->now == board->mpsse.next_step) {
        mpsse_step(&board->mpsse, board->now);
        update_spi(board);
    } else if (board->now == board->chip.next_step) {
        chip_step(&board->chip, board->now);
    } else {
        if (board->now == board->panel.next_step)
            panel_step(&board->panel, board->now);
        else
            switches_step(&board->switches);
        board->type->wire(board);
    }
}

void board_run(struct board *board, sim_time until)
{
    while ((board->now = earlier(next_model_step(board), board->next_core_edge)) < until) {
        if (board->now != board->next_core_edge) {
            step_a_model(board);
            continue;
        }
        board->next_core_edge += CORE_HALF_PERIOD;
        board->gateware->core_clock = !board->gateware->core_clock;
        evaluate(board);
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

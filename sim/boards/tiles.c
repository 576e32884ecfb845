// To save time, the tiles have no clock events of their own. A tile's clock rises when the head's
// falls, and the ribbon's changes reach it in between.
#include "sim/boards/tiles.h"

#include <stdlib.h>

// The positions of the pins in the vectors of sim/verilog/virtual_head.v and virtual_tile.v.
enum { OUT_SCK = 0, OUT_MOSI = 16, OUT_SELECT_N = 32, OUT_RESET_N = 48, IN_FLASH = 16 };
enum { OUT_FLASH = 16, FLASH_MOSI = 1, FLASH_SCK = 2, FLASH_SELECT_N = 4 };
enum { MOSI = 1, SELECT_N = 2, SCK = 4, RESET_N = 8 };

// A damaged ribbon disturbs each of its three fast lines once in this many clocks, on average.
enum { NOISE_SPACING = 4096 };

struct board *tiles_add(struct board *head, unsigned ribbon)
{
    struct tile *tile = head->tiles->on_ribbon[ribbon] = calloc(1, sizeof *tile);
    if (!tile)
        return NULL;
    board_init(&tile->board, &board_tile, head->log);
    tile->pins = RESET_N;
    return &tile->board;
}

static struct slave_pins as_slave_pins(unsigned pins)
{
    return (struct slave_pins){pins & RESET_N, pins & SELECT_N, pins & SCK, pins & MOSI};
}

// A tile switches its keys' power with its FPGA's CDONE pin. There is no model of an unpowered key,
// so those look as they do just after power-up.
static void set_configured(struct tile *tile, bool is_configured, sim_time now)
{
    struct board *board = &tile->board;
    board->now = now;
    board_cycle_keys(board);
    board->panel.next_step = NEVER;
    board->state = FPGA_IDLE;
    if (!is_configured)
        return;
    board->seed++;
    board_power_up(board);
    board_cycle_keys(board);
}

static void power_up(struct tile *tile, bool is_configured, sim_time now)
{
    slave_port_power_up(&tile->port, tile->board.log, as_slave_pins(tile->pins));
    if (is_configured)
        tile->port.state = SLAVE_CONFIGURED;
    set_configured(tile, is_configured, now);
}

static bool has_power(const struct tile *tile)
{
    return tile->fault != TILE_UNPLUGGED && tile->fault != TILE_UNPOWERED;
}

void tiles_power_up(struct board *head)
{
    for (unsigned ribbon = 0; ribbon < MOST_TILES; ribbon++) {
        struct tile *tile = head->tiles->on_ribbon[ribbon];
        if (!tile)
            continue;
        tile->board.seed = head->seed + 1000 * (int)(ribbon + 1);
        // Every second tile's oscillator differs from the head's.
        tile->board.drift_ppm = ribbon % 2 ? llabs(head->drift_ppm) : 0;
        tile->pins = RESET_N;
        power_up(tile, !head->tiles->start_cold && has_power(tile), head->now);
    }
}

void tiles_release(struct board *head)
{
    for (unsigned ribbon = 0; ribbon < MOST_TILES; ribbon++) {
        if (head->tiles->on_ribbon[ribbon])
            board_release(&head->tiles->on_ribbon[ribbon]->board);
        free(head->tiles->on_ribbon[ribbon]);
    }
}

void tiles_set_fault(struct board *head, unsigned ribbon, enum tile_fault fault)
{
    struct tile *tile = head->tiles->on_ribbon[ribbon];
    bool had_power = has_power(tile);
    tile->fault = fault;
    if (had_power != has_power(tile))
        power_up(tile, false, head->now);
}

static bool is_disturbed(struct tile *tile)
{
    if (tile->fault != TILE_DAMAGED)
        return false;
    tile->noise = tile->noise * 1664525 + 1013904223;
    return (tile->noise >> 12) % NOISE_SPACING == 0;
}

static void save_image(const struct tiles *tiles, const struct slave_port *port, sim_time now)
{
    FILE *file = fopen(tiles->image_path, "wbe");
    size_t length = port->parser.bits / 8;
    bool is_written = file && fwrite(port->received, 1, length, file) == length;
    if ((file && fclose(file) != 0) || !is_written)
        violation(port->log, now, tiles->image_path, "cannot write the tile's bitstream");
}

static void configure(const struct tiles *tiles, struct tile *tile, sim_time now)
{
    bool was_configured = tile->port.state == SLAVE_CONFIGURED;
    struct slave_pins pins = as_slave_pins(tile->pins);
    pins.data ^= pins.clock != tile->port.pins.clock && !pins.clock && is_disturbed(tile);
    pins.data = pins.clock && tile->fault == TILE_DAMAGED ? tile->port.pins.data : pins.data;
    slave_port_drive(&tile->port, now, pins);
    if (was_configured == (tile->port.state == SLAVE_CONFIGURED))
        return;
    set_configured(tile, !was_configured, now);
    if (!was_configured && tiles->image_path)
        save_image(tiles, &tile->port, now);
}

// Passes the ribbon's levels to a tile, and returns the level of its reply.
static bool follow_ribbon(const struct tiles *tiles, struct tile *tile, unsigned pins, sim_time now)
{
    struct board *board = &tile->board;
    bool has_changed = pins != tile->pins;
    tile->pins = pins;
    if (!has_power(tile))
        return tile->fault == TILE_UNPLUGGED;
    if (has_changed && (board->state != FPGA_RUNS_OURS || !(pins & RESET_N)))
        configure(tiles, tile, now);
    if (board->state != FPGA_RUNS_OURS)
        return true;

    board->now = now;
    board->gateware->core_clock = false;
    board->gateware->link_clock = (bool)(pins & SCK) != is_disturbed(tile);
    board->gateware->link_in = (pins & (MOSI | SELECT_N)) ^ (is_disturbed(tile) ? MOSI : 0);
    board_evaluate(board);
    return (bool)(board->gateware->link_out & 1) != is_disturbed(tile);
}

static void follow_flash(struct board *head)
{
    uint32_t pins = head->gateware->link_out >> OUT_FLASH;
    if (pins != head->tiles->flash_pins)
        flash_drive(&head->flash, (struct flash_pins){!(pins & FLASH_SELECT_N), pins & FLASH_SCK,
                                                      pins & FLASH_MOSI});
    head->tiles->flash_pins = pins;
}

// The way there and back takes well over a clock, so the head sees each reply a clock late.
static void follow_rising_edge(struct board *head)
{
    struct tiles *tiles = head->tiles;
    uint64_t out = head->gateware->panel_out;
    head->gateware->panel_in = tiles->replies;
    follow_flash(head);
    tiles->replies = (uint32_t)head->flash.output << IN_FLASH | UINT16_MAX;
    for (unsigned ribbon = 0; ribbon < MOST_TILES; ribbon++, out >>= 1) {
        unsigned pins = (out >> OUT_SCK & 1 ? SCK : 0) | (out >> OUT_MOSI & 1 ? MOSI : 0) |
                        (out >> OUT_SELECT_N & 1 ? SELECT_N : 0) |
                        (out >> OUT_RESET_N & 1 ? RESET_N : 0);
        struct tile *tile = tiles->on_ribbon[ribbon];
        if (tile && !follow_ribbon(tiles, tile, pins, head->now))
            tiles->replies &= ~(1U << ribbon);
    }
}

// A slower oscillator loses one whole clock now and then.
static void clock_tile(struct tile *tile, sim_time now)
{
    const sim_time million = 1000000;
    struct board *board = &tile->board;
    if (board->state != FPGA_RUNS_OURS || tile->fault == TILE_STALLED)
        return;
    board->drift += board->drift_ppm;
    if (board->drift >= million) {
        board->drift -= million;
        return;
    }

    board->now = now;
    if (now >= earlier(board->panel.next_step, board->switches.next_step))
        board_step_keys(board);
    board->gateware->core_clock = true;
    board_evaluate(board);
}

void tiles_follow_clock(struct board *head)
{
    if (head->gateware->core_clock) {
        follow_rising_edge(head);
        return;
    }
    for (unsigned ribbon = 0; ribbon < MOST_TILES; ribbon++)
        if (head->tiles->on_ribbon[ribbon])
            clock_tile(head->tiles->on_ribbon[ribbon], head->now);
}

struct board *board_with_key(struct board *board, uint64_t *key)
{
    if (board->tiles) {
        struct tile *tile =
            *key / TILE_KEYS < MOST_TILES ? board->tiles->on_ribbon[*key / TILE_KEYS] : NULL;
        board = tile ? &tile->board : NULL;
        *key %= TILE_KEYS;
    }
    return board && *key < board->panel.key_count ? board : NULL;
}

struct board *board_or_tile(struct board *board, unsigned index)
{
    if (index == 0)
        return board;
    for (unsigned ribbon = 0; board->tiles && ribbon < MOST_TILES; ribbon++)
        if (board->tiles->on_ribbon[ribbon] && --index == 0)
            return &board->tiles->on_ribbon[ribbon]->board;
    return NULL;
}

static void wire_nothing(struct board *head)
{
    (void)head;
}

const struct board_type board_head = {
    .name = "head",
    .has_fifo = true,
    .gateware = gateware_head,
    .wire = wire_nothing,
};

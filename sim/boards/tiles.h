// The tiles of a virtual head, and the ribbons to them. Each tile is a board of its own, with its
// own gateware, keys and switches.
#ifndef SIM_BOARDS_TILES_H
#define SIM_BOARDS_TILES_H

#include "sim/boards/board.h"
#include "sim/parts/slave_port.h"

enum { MOST_TILES = 16, TILE_KEYS = 16 };

enum tile_fault {
    TILE_WORKS,
    TILE_UNPLUGGED, // Neither its ribbon nor its power is connected.
    TILE_UNPOWERED, // Only its ribbon is connected, and the tile holds the reply line low.
    TILE_STALLED,   // Its oscillator has stopped.
    TILE_DAMAGED,   // Noise on its ribbon flips bits in both directions, and adds clock edges.
};

struct tile {
    struct board board; // Its `state` says whether the FPGA is configured.
    struct slave_port port;
    enum tile_fault fault;
    unsigned pins; // The ribbon's levels at the head's last clock.
    uint32_t noise;
};

struct tiles {
    struct tile *on_ribbon[MOST_TILES]; // NULL where there is none.
    // The tiles have no bitstream at first, so the head must load them. Otherwise they start as if
    // it had done so already, which saves simulating 72 ms.
    bool start_cold;
    const char *image_path; // Each tile that gets configured writes what it received to this file.
    uint32_t flash_pins, replies;
};

// Returns the new tile's board, or NULL if memory ran out. The ribbon must have no tile yet.
struct board *tiles_add(struct board *head, unsigned ribbon);
// Call this once all tiles have been added, and again when they all lose power.
void tiles_power_up(struct board *head);
void tiles_release(struct board *head);

// Call this after each edge of the head's core clock.
void tiles_follow_clock(struct board *head);
void tiles_set_fault(struct board *head, unsigned ribbon, enum tile_fault fault);

// A head numbers its keys TILE_KEYS to each ribbon. Returns the board that a key is wired to, and
// makes `key` count within that board. Returns NULL if there is no such key.
struct board *board_with_key(struct board *board, uint64_t *key);
// Returns the board itself for `index` 0, and then its tiles in turn, and then NULL.
struct board *board_or_tile(struct board *board, unsigned index);

#endif

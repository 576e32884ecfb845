// Limits of a panel that the library, panel files and the command all check.
#ifndef IK_BASE_BOUNDS_H
#define IK_BASE_BOUNDS_H

// A panel has up to IK_MAX_CHIPS boards with a USB chip of their own, or as many heads. Each tile
// of a head counts as a board.
enum { IK_MAX_CHIPS = 16, IK_HEAD_TILES = 16, IK_MAX_BOARDS = IK_MAX_CHIPS * IK_HEAD_TILES };
// A tile is a square of keys, wired row by row.
enum { IK_TILE_SIDE = 4, IK_TILE_KEYS = IK_TILE_SIDE * IK_TILE_SIDE };

enum { IK_WIDEST_GAP = 256 };

// A new commit is accepted while fewer than two are in flight, or while those take at most this
// long. That covers a slow USB round trip, and keeps the keys from lagging behind the program.
enum { IK_MOST_BACKLOG_US = 5000 };

enum { IK_SHORTEST_BLINK_MS = 40 };

// How long the contact of a virtual key bounces when the user presses or releases it.
enum { IK_SIM_BOUNCE_US = 5000 };

// The limit for a virtual board's simulated USB delay, and for its jitter.
enum { IK_LONGEST_USB_DELAY_US = 5000 };

#endif

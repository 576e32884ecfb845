// Limits of a panel that the library, panel files and the command all check.
#ifndef IK_BASE_BOUNDS_H
#define IK_BASE_BOUNDS_H

enum { IK_MAX_BOARDS = 16, IK_WIDEST_GAP = 256 };

// A new commit is accepted while fewer than two are in flight, or while those take at most this
// long. That covers a slow USB round trip, and keeps the keys from lagging behind the program.
enum { IK_MOST_BACKLOG_US = 5000 };

enum { IK_SHORTEST_BLINK_MS = 40 };

// How long the contact of a virtual key bounces when the user presses or releases it.
enum { IK_SIM_BOUNCE_US = 5000 };

// The limit for a virtual board's simulated USB delay, and for its jitter.
enum { IK_LONGEST_USB_DELAY_US = 5000 };

#endif

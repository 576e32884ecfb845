// Draws a virtual panel as a PNG file, from what the key models show.
#ifndef IK_CLI_VIEW_SNAPSHOT_H
#define IK_CLI_VIEW_SNAPSHOT_H

#include "console/console.h"

// Each key has a cell, and its pixels fill a box in the middle as far as their true shape allows.
enum { SNAPSHOT_MARGIN = 12, SNAPSHOT_CELL_WIDTH = 248, SNAPSHOT_CELL_HEIGHT = 196 };
enum { SNAPSHOT_PIXELS_WIDTH = 192, SNAPSHOT_PIXELS_HEIGHT = 140 };

icekeys_status write_snapshot(struct console *console, const char *path);

#endif

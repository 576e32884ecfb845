// Describes the keys' state for the web page. describe_panel() and pack_panel() return NULL if a
// board has gone, with the cause in `console`.
#ifndef IK_FRONTS_WEB_STATE_H
#define IK_FRONTS_WEB_STATE_H

#include "console/console.h"
#include "fronts/common/json_output.h"

// True if this process started the virtual boards. Only its page may unplug them, because a second
// page would have no way to tell the first.
bool controls_cables(struct console *console);

// `is_unplugged` has an element for each board.
json_object *describe_panel(struct console *console, const bool *is_unplugged, bool has_pixels);

// Packs, for each key: its upper and lower colour, a byte that is 1 while it is down, and a bit for
// each pixel in reading order. Release the result with free().
uint8_t *pack_panel(struct console *console, size_t *size);

#endif

// What the page is told of the keys. Both return NULL if a board has gone, with the cause in
// `console`.
#ifndef IK_FRONTS_WEB_STATE_H
#define IK_FRONTS_WEB_STATE_H

#include "console/console.h"
#include "fronts/common/json_output.h"

// Only the page of the command that started virtual boards pulls their cables. A second page could
// not tell the first.
bool controls_cables(struct console *console);

// `unplugged` has a bit for each board.
json_object *describe_panel(struct console *console, uint64_t unplugged, bool has_pixels);

// For each key: its upper and lower colour, a byte that is 1 while it is down, and a bit for each
// pixel in reading order. Release it with free().
uint8_t *pack_panel(struct console *console, size_t *size);

#endif

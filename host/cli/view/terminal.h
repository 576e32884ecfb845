// Draws a virtual panel on standard output in Braille characters, from what the key models show.
#ifndef IK_CLI_VIEW_TERMINAL_H
#define IK_CLI_VIEW_TERMINAL_H

#include "console/console.h"

// Zero this before the first drawing. On a terminal, each drawing is in colour and replaces the
// previous one.
struct terminal {
    int lines_drawn;
};

icekeys_status terminal_draw(struct terminal *terminal, struct console *console);

#endif

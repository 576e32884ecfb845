// The panel as a surface of other programs, by itself or within the service.
#ifndef IK_CLI_COMMANDS_SURFACES_H
#define IK_CLI_COMMANDS_SURFACES_H

#include "cli/call/cli.h"

// Each is NULL unless it was asked for.
struct surfaces {
    struct companion_front *companion;
    struct raw_panel *raw_panel;
};

// From the options of serve, before the panel is opened. Free them even on failure.
icekeys_status surfaces_prepare(struct surfaces *surfaces, struct cli *cli);
void surfaces_free(struct surfaces *surfaces);

// Runs the console's loop with them.
icekeys_status surfaces_run(struct surfaces *surfaces, struct console *console);

#endif

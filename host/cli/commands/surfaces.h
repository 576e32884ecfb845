// Runs the panel as a control surface for Companion, Raw Panel or OSC, either in the command of
// that name or as part of the service.
#ifndef IK_CLI_COMMANDS_SURFACES_H
#define IK_CLI_COMMANDS_SURFACES_H

#include "cli/call/cli.h"

// Each is NULL unless it was asked for.
struct surfaces {
    struct companion_front *companion;
    struct raw_panel *raw_panel;
    struct osc_front *osc;
};

// Creates the surfaces that the options of serve ask for. Call it before the panel is opened, and
// call surfaces_free() even if it fails.
icekeys_status surfaces_prepare(struct surfaces *surfaces, struct cli *cli);
void surfaces_free(struct surfaces *surfaces);

// Runs the console's event loop with these surfaces attached.
icekeys_status surfaces_run(struct surfaces *surfaces, struct console *console);

#endif

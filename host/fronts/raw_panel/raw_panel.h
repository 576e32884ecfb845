// Makes the panel a server of SKAARHOJ's Raw Panel protocol: see docs/raw-panel.md.
#ifndef IK_FRONTS_RAW_PANEL_RAW_PANEL_H
#define IK_FRONTS_RAW_PANEL_RAW_PANEL_H

#include "console/console.h"

struct raw_panel_choices {
    const char *address; // NULL for the default address.
    const char *keys;    // As for --key, or NULL for all keys.
    bool begins_clear;
};

struct raw_panel;

// Starts listening, and needs no open panel. Call raw_panel_free() even on failure; it accepts
// NULL.
icekeys_status raw_panel_new(struct raw_panel **panel, const struct raw_panel_choices *choices,
                             struct ik_error *error);
void raw_panel_free(struct raw_panel *panel);

// Adds the front end to the console's loop. Call raw_panel_detach() only if this succeeds.
icekeys_status raw_panel_attach(struct raw_panel *panel, struct console *console);
// Reports held keys as released, and disconnects the clients. `status` is the loop's result.
// Returns that if it is an error, and otherwise the result of detaching.
icekeys_status raw_panel_detach(struct raw_panel *panel, icekeys_status status);

#endif

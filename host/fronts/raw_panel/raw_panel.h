// Makes the panel a server of SKAARHOJ's Raw Panel protocol: see docs/raw-panel.md.
#ifndef IK_FRONTS_RAW_PANEL_RAW_PANEL_H
#define IK_FRONTS_RAW_PANEL_RAW_PANEL_H

#include "console/console.h"

struct raw_panel_choices {
    const char *address; // NULL is the default.
    const char *keys;    // A list, or NULL for all.
    bool begins_clear;
};

struct raw_panel;

// Listens, and needs no panel yet. Free it even on failure; NULL may be freed.
icekeys_status raw_panel_new(struct raw_panel **panel, const struct raw_panel_choices *choices,
                             struct ik_error *error);
void raw_panel_free(struct raw_panel *panel);

// Adds it to the console's loop. Detach it only if this succeeds.
icekeys_status raw_panel_attach(struct raw_panel *panel, struct console *console);
// Releases held keys, and hangs up. Takes the loop's status, and gives that, or else its own.
icekeys_status raw_panel_detach(struct raw_panel *panel, icekeys_status status);

#endif

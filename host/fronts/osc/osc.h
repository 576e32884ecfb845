// Lets OSC messages draw on the keys, and sends messages for their presses: see docs/osc.md.
//
// The receiver takes packets apart, and applies their messages to a scene. The painter draws what
// is new in that scene. The sender works by itself, so no drawing can delay a press.
#ifndef IK_FRONTS_OSC_OSC_H
#define IK_FRONTS_OSC_OSC_H

#include "console/console.h"

struct osc_choices {
    bool listens;
    const char *address;      // NULL for the default address.
    const char *destinations; // HOST:PORT with commas, or NULL to send nothing.
    const char *keys;         // As for --key, or NULL for all keys.
    const char *folder;       // NULL if messages may name no file.
    const char *panel_path;   // The panel file, or NULL.
    // No service runs beside it, so it must itself apply the panel file.
    bool is_alone;
};

struct osc_front;

// Opens the sockets, and needs no open panel. Call osc_free() even on failure; it accepts NULL.
icekeys_status osc_new(struct osc_front **osc, const struct osc_choices *choices,
                       struct ik_error *error);
void osc_free(struct osc_front *osc);

// Adds the front end to the console's loop. Call osc_detach() only if this succeeds.
icekeys_status osc_attach(struct osc_front *osc, struct console *console);
// Reports held keys as released, and gives up what has not been drawn yet.
void osc_detach(struct osc_front *osc);

#endif

// The Companion front end. It keeps the panel connected as a surface, and tries the next server in
// its list whenever a connection fails.
#ifndef IK_FRONTS_COMPANION_COMPANION_H
#define IK_FRONTS_COMPANION_COMPANION_H

#include "console/console.h"

struct companion_choices {
    const char *servers; // A comma-separated list.
    const char *id;      // NULL stands for the first board's name.
    const char *keys;    // As for --key, or NULL for all keys.
    bool prefers_bitmaps;
    bool keeps_last_page; // Do not show "Offline" on stopping, so that a snapshot has the page.
};

struct companion_front;

// Needs no open panel, so that pending releases survive while a panel is closed and opened again.
icekeys_status companion_new(struct companion_front **companion,
                             const struct companion_choices *choices, struct ik_error *error);
// Accepts NULL.
void companion_free(struct companion_front *companion);

// Adds the front end to the console's loop. Call companion_detach() only if this succeeds.
icekeys_status companion_attach(struct companion_front *companion, struct console *console);
// `status` is the loop's result. Returns that if it is an error, and otherwise the result of
// detaching.
icekeys_status companion_detach(struct companion_front *companion, icekeys_status status);

#endif

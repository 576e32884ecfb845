// Keeps a surface up: visits the next server of its list whenever one has gone.
#ifndef IK_FRONTS_COMPANION_COMPANION_H
#define IK_FRONTS_COMPANION_COMPANION_H

#include "console/console.h"

struct companion_choices {
    const char *servers; // With commas between them.
    const char *id;      // NULL stands for the first board's name.
    const char *keys;    // A list, or NULL for all.
    bool prefers_bitmaps;
    bool keeps_last_page; // At the stop, for a snapshot.
};

struct companion_front;

// Needs no panel yet. What it owes its servers outlasts a board that comes and goes.
icekeys_status companion_new(struct companion_front **companion,
                             const struct companion_choices *choices, struct ik_error *error);
// NULL may be freed.
void companion_free(struct companion_front *companion);

// Adds it to the console's loop. Detach it only if this succeeds.
icekeys_status companion_attach(struct companion_front *companion, struct console *console);
// Takes the loop's status, and gives that, or else its own.
icekeys_status companion_detach(struct companion_front *companion, icekeys_status status);

#endif

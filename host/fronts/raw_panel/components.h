// The keys as Raw Panel's hardware components, which all clients share. Key n is component n + 1.
#ifndef IK_FRONTS_RAW_PANEL_COMPONENTS_H
#define IK_FRONTS_RAW_PANEL_COMPONENTS_H

#include "console/burst.h"
#include "fronts/raw_panel/lamps.h"
#include "fronts/raw_panel/parts.h"

struct components {
    struct share share;
    struct lamps lamps;
    int *chosen; // Room for a request's keys.
    bool *is_chosen;
    int brightness; // Yet to be staged, or -1.
    struct burst burst;
};

// `keys` is a list, or NULL for all. Release them even on failure.
icekeys_status components_init(struct components *components, struct console *console,
                               const char *keys);
void components_release(struct components *components);

// Stages what clears, dims, or sets a state, colour or text. Components that we lack are ignored.
icekeys_status components_take(struct components *components, const struct request *request);
icekeys_status components_take_picture(struct components *components, const struct parts *picture);

// Commits if a burst is over, or a lamp blinks.
icekeys_status components_serve(struct components *components, struct wait *wait);
icekeys_status components_show(struct components *components);

#endif

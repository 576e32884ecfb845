// The keys as Raw Panel's hardware components, which all clients share. Key n is component n + 1.
#ifndef IK_FRONTS_RAW_PANEL_COMPONENTS_H
#define IK_FRONTS_RAW_PANEL_COMPONENTS_H

#include "console/batch.h"
#include "console/burst.h"
#include "fronts/raw_panel/displays.h"
#include "fronts/raw_panel/lamps.h"

struct components {
    struct share share;
    struct lamps lamps;
    struct displays displays;
    int *chosen; // Scratch space for the keys that a request names.
    bool *is_chosen;
    int brightness; // A percentage that has yet to be staged, or -1.
    struct burst burst;
    struct batch batch; // Draws what has changed.
};

// `keys` is as for --key, or NULL for all keys. Release the components even on failure.
icekeys_status components_init(struct components *components, struct console *console,
                               const char *keys);
void components_release(struct components *components);

// Applies a request that clears or dims the keys, or sets a state, a colour or a text. Components
// that we do not have are ignored.
icekeys_status components_take(struct components *components, const struct request *request);
icekeys_status components_take_picture(struct components *components, const struct parts *picture);

// Commits when a burst of requests has ended, or a blinking lamp must change.
icekeys_status components_serve(struct components *components, struct wait *wait);
// Commits now, for use before and after the event loop.
icekeys_status components_show(struct components *components);

#endif

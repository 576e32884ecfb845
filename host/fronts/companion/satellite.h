// One connection to Companion's Satellite API: it registers the surface, and then passes on states
// and presses until the connection ends.
#ifndef IK_FRONTS_COMPANION_SATELLITE_H
#define IK_FRONTS_COMPANION_SATELLITE_H

#include "fronts/companion/presses.h"
#include "fronts/companion/server.h"
#include "fronts/companion/surface.h"

// Set the first four members, and zero the rest.
struct satellite {
    struct surface *surface;
    const char *id;
    const struct address *address;
    struct presses *presses; // Kept from one connection to the next.

    struct server server;
    bool by_manifest, is_added;
};

void satellite_begin(struct satellite *satellite);
// Returns false once the connection has failed. `server.trouble` then gives the cause.
bool satellite_serve(struct satellite *satellite, struct wait *wait);
void satellite_on_event(struct satellite *satellite, const icekeys_event *event);
// Releases held keys and removes the surface if the connection still works, and then closes it.
void satellite_end(struct satellite *satellite);

#endif

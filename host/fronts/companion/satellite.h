// One visit to Companion as a satellite surface, from dialling to the connection's end.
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
    struct presses *presses; // They outlast a visit.

    struct server server;
    bool by_manifest, is_added;
};

void satellite_begin(struct satellite *satellite);
// False once the visit has failed. The server's `trouble` then says why.
bool satellite_serve(struct satellite *satellite, struct wait *wait);
void satellite_on_event(struct satellite *satellite, const icekeys_event *event);
// Takes its leave, if it still can.
void satellite_end(struct satellite *satellite);

#endif

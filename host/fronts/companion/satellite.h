// One visit to Companion as a satellite surface, from its greeting to the connection's end.
#ifndef IK_FRONTS_COMPANION_SATELLITE_H
#define IK_FRONTS_COMPANION_SATELLITE_H

#include "console/console.h"
#include "fronts/companion/presses.h"
#include "fronts/companion/server.h"

struct satellite {
    struct console *console;
    struct server server;
    char id[80];
    bool bitmaps;         // Asks for pictures, and shows them in place of text.
    bool keeps_last_page; // At the stop, for a snapshot.

    struct presses presses; // They outlast a visit.

    bool by_manifest, added, locked;
    uint64_t first_staged_ms, last_staged_ms; // 0 while all is committed.
};

icekeys_status satellite_prepare(struct satellite *satellite);

// Returns ICEKEYS_OK when the server's `trouble` or a signal ends it. An error is the panel's.
icekeys_status satellite_visit(struct satellite *satellite);

// Lets a moment pass on the panel's clock, and passes on its events if the surface is added.
icekeys_status satellite_follow_keys(struct satellite *satellite, uint64_t for_us);

#endif

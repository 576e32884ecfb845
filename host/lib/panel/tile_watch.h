// Notices within milliseconds that a tile has failed, so that it does not hold up the others for
// the two seconds that a silent board is given. Times are in microseconds on the panel's clock.
#ifndef IK_PANEL_TILE_WATCH_H
#define IK_PANEL_TILE_WATCH_H

#include "lib/head/head.h"
#include "lib/link/session.h"

// Starts zeroed.
struct ik_tile_watch {
    // The head's count of answers, and the tile's stream offset, when it last made progress.
    uint64_t answers, acknowledged;
    unsigned retries; // How often it has been resynchronised since.

    // The start of a run of recoveries: its time, and the session's and the head's counts then.
    uint64_t counted_from, recoveries, usb_faults;
};

void ik_tile_watch_begin(struct ik_tile_watch *watch, const struct ik_tile *tile,
                         const struct ik_session *session, uint64_t now);

// Call this after each ik_session_receive(). It may start a recovery of the session. An error means
// that the tile should count as lost.
icekeys_status ik_watch_tile(struct ik_tile_watch *watch, struct ik_tile *tile,
                             struct ik_session *session, uint64_t now, struct ik_error *error);

// Sets an error about a tile, as in "the tile on ribbon 3 of head ik0001 " and then `trouble`.
icekeys_status ik_blame_tile(const struct ik_tile *tile, const char *trouble,
                             struct ik_error *error);

#endif

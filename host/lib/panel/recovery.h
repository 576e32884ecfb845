// Brings a lost board back. Opening a chip can block for seconds, which the other boards must
// not feel, so each search has a thread of its own. Only the engine's thread calls these.
#ifndef IK_PANEL_RECOVERY_H
#define IK_PANEL_RECOVERY_H

#include "lib/panel/board.h"

#include <pthread.h>
#include <stdatomic.h>

// Starts zeroed.
struct ik_recovery {
    struct ik_board *board;
    bool searching; // The search's thread has the board's link to itself.
    pthread_t thread;
    atomic_bool found;

    // As they were before the loss. A greeting replaces both.
    struct ik_identity identity;
    struct ik_records records;
};

// Also for a board that fails again before it is back.
icekeys_status ik_recovery_begin(struct ik_recovery *recovery, struct ik_board *board,
                                 struct ik_events *events, struct ik_error *cause);

// Moves a lost board on. True once it has answered and its ports have all to send again:
// a commit must follow.
bool ik_recovery_advance(struct ik_recovery *recovery, struct ik_events *events, uint64_t now);

// Once the board's link has been abandoned.
void ik_recovery_end(struct ik_recovery *recovery);

#endif

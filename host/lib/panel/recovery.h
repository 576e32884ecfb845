// Brings a lost board back. Opening a chip can block for seconds, and must not hold up the other
// boards, so each search has a thread of its own. Only the engine's thread calls these functions,
// except that ik_recovery_end() is called after that thread has stopped.
#ifndef IK_PANEL_RECOVERY_H
#define IK_PANEL_RECOVERY_H

#include "lib/panel/board.h"

#include <pthread.h>
#include <stdatomic.h>

// Starts zeroed.
struct ik_recovery {
    struct ik_board *board;
    bool searching; // The search's thread is running, and owns the board's link.
    pthread_t thread;
    atomic_bool found;

    // Copies from before the loss, because greeting the board again overwrites the session's own.
    struct ik_identity identity;
    struct ik_records records;
};

// Reports the board as lost, and starts the search. Call it again if the board fails once more
// before it has been restored.
icekeys_status ik_recovery_begin(struct ik_recovery *recovery, struct ik_board *board,
                                 struct ik_events *events, struct ik_error *cause);

// Takes the next step in restoring a lost board. Returns true once the board has answered and its
// ports are set to send everything again. The caller must then commit.
bool ik_recovery_advance(struct ik_recovery *recovery, struct ik_events *events, uint64_t now);

// Waits for the search's thread. Set the link's `abandoned` first.
void ik_recovery_end(struct ik_recovery *recovery);

#endif

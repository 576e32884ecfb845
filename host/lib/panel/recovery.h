// Brings a lost board back. A board with its own USB chip is searched for. A tile is greeted again
// when its head says that it runs. Only the engine's thread calls these functions, and the caller
// that opens the panel.
#ifndef IK_PANEL_RECOVERY_H
#define IK_PANEL_RECOVERY_H

#include "lib/panel/board.h"
#include "lib/panel/search.h"

// Starts zeroed.
struct ik_recovery {
    struct ik_board *board;
    bool is_waiting; // The board is lost, and its session has not been begun again.
    struct ik_search search;

    // For a tile, in microseconds: when to greet it, and when it was last restored. One that keeps
    // failing soon after that is left alone for longer each time.
    uint64_t retry_at, restored_at;
    unsigned relapses;

    // Copies from before the loss, because greeting the board again overwrites the session's own.
    struct ik_identity identity;
    struct ik_records records;
};

// Reports the board as lost, and starts to look for it. Call it again if the board fails once more
// before it has been restored.
icekeys_status ik_recovery_begin(struct ik_recovery *recovery, struct ik_board *board,
                                 struct ik_events *events, uint64_t now, struct ik_error *cause);

// Gives the events of the loss, and remembers how the board was set up. ik_recovery_begin() does
// this itself, except for a tile that is lost before the panel has its keys and its event queue.
void ik_recovery_announce(struct ik_recovery *recovery, struct ik_events *events);

// Takes the next step in restoring a lost board. Returns true once the board has answered and its
// ports are set to send everything again. The caller must then commit.
bool ik_recovery_advance(struct ik_recovery *recovery, struct ik_events *events, uint64_t now);

#endif

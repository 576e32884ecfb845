// Starts a commit on several tiles together. tile_starts.c explains how.
#ifndef IK_PANEL_TILE_STARTS_H
#define IK_PANEL_TILE_STARTS_H

#include "lib/head/scheduler.h"
#include "lib/panel/board.h"

// Tries to release commit `number` on a panel of tiles with start gates. Returns 0 if it has.
// Otherwise returns the time in microseconds at which to try again, or IK_NEVER if that is not
// known yet.
uint64_t ik_start_tiles(struct ik_scheduler *scheduler, struct ik_board *const *boards,
                        unsigned board_count, uint64_t number, uint64_t now);

#endif

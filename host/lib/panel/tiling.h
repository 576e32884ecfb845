// Lays a plan's keys out on the tiles of its heads.
#ifndef IK_PANEL_TILING_H
#define IK_PANEL_TILING_H

#include "lib/panel/plan.h"

// Call this for each board in turn, once it is known whether that is a head. Either all are heads,
// or none is. On heads, a grid gets as many tiles as it needs, in reading order, and those fill the
// ribbons in order. A second call for the same board does nothing.
icekeys_status ik_plan_admit(struct ik_plan *plan, unsigned number, bool is_head,
                             struct ik_error *error);

// Returns a bit for each of the head's ribbons that has a tile with keys.
unsigned ik_plan_ribbons(const struct ik_board_plan *head);

// A head has one speed for all its ribbons, which is the slow one if any tile asks for that.
bool ik_plan_has_slow_ribbons(const struct ik_plan *plan, const struct ik_board_plan *head);

#endif

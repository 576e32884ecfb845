// Opens the way to each board of a plan.
#ifndef IK_PANEL_CONNECT_H
#define IK_PANEL_CONNECT_H

#include "lib/panel/plan.h"

// Adds the boards to the engine, which closes them whatever this returns.
icekeys_status ik_connect(struct ik_engine *engine, struct ik_plan *plan,
                          const icekeys_options *options, struct ik_error *error);

// If the plan's one board is the first of a live panel, by its name or for want of any other, adds
// that panel's further boards.
void ik_find_live_panel(struct ik_plan *plan);

#endif

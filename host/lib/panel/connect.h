// Opens the USB device or the socket of each board in a plan, and starts virtual boards.
#ifndef IK_PANEL_CONNECT_H
#define IK_PANEL_CONNECT_H

#include "lib/panel/plan.h"

// Adds the boards to the engine, which closes them whatever this returns.
icekeys_status ik_connect(struct ik_engine *engine, struct ik_plan *plan,
                          const icekeys_options *options, struct ik_error *error);

// If the plan has one board, and that is the first of a live panel, adds the live panel's other
// boards. The plan may name that board, or get it by default because no board is on USB.
void ik_find_live_panel(struct ik_plan *plan);

#endif

// Opens the way to each board of a plan.
#ifndef IK_PANEL_CONNECT_H
#define IK_PANEL_CONNECT_H

#include "lib/panel/plan.h"

// Adds the boards to the engine, which closes them whatever this returns.
icekeys_status ik_connect(struct ik_engine *engine, struct ik_plan *plan,
                          const icekeys_options *options, struct ik_error *error);

#endif

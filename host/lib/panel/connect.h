// Opens the way to each board of a plan.
#ifndef IK_CONNECT_H
#define IK_CONNECT_H

#include "plan.h"

// Adds the boards to the engine, which closes them whatever this returns.
icekeys_status ik_connect(struct ik_engine *engine, struct ik_plan *plan,
                          const icekeys_options *options, struct ik_error *error);

#endif

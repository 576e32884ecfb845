// What the page is told of the keys.
#ifndef IK_FRONTS_WEB_STATE_H
#define IK_FRONTS_WEB_STATE_H

#include "cli/call/cli.h"
#include "fronts/common/json_output.h"

// NULL if the board has gone, with the cause in `cli`.
json_object *describe_panel(struct cli *cli);

#endif

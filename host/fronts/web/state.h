// What the page is told of the keys.
#ifndef IK_FRONTS_WEB_STATE_H
#define IK_FRONTS_WEB_STATE_H

#include "console/console.h"
#include "fronts/common/json_output.h"

// NULL if the board has gone, with the cause in `console`.
json_object *describe_panel(struct console *console);

#endif

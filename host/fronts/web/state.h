// What the page is told of the keys.
#ifndef CLI_WEB_STATE_H
#define CLI_WEB_STATE_H

#include "cli.h"
#include "json_output.h"

// NULL if the board has gone, with the cause in `cli`.
json_object *describe_panel(struct cli *cli);

#endif

// A key event as a line on standard output.
#ifndef IK_FRONTS_COMMON_EVENT_OUTPUT_H
#define IK_FRONTS_COMMON_EVENT_OUTPUT_H

#include "console/console.h"

void print_event(struct console *console, const icekeys_event *event, bool as_json);

#endif

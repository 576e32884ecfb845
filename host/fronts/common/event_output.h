// Formats an event as JSON, and prints it either as JSON or as a line for people to read.
#ifndef IK_FRONTS_COMMON_EVENT_OUTPUT_H
#define IK_FRONTS_COMMON_EVENT_OUTPUT_H

#include "console/console.h"
#include "fronts/common/json_output.h"

json_object *json_describe_event(struct console *console, const icekeys_event *event);

// Prints to standard output, and releases `event`.
void print_event(json_object *event, bool as_json);

#endif

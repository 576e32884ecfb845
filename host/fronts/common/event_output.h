// A key event as JSON, and that as a line for people.
#ifndef IK_FRONTS_COMMON_EVENT_OUTPUT_H
#define IK_FRONTS_COMMON_EVENT_OUTPUT_H

#include "console/console.h"
#include "fronts/common/json_output.h"

json_object *json_describe_event(struct console *console, const icekeys_event *event);

// To standard output. Releases the event.
void print_event(json_object *event, bool as_json);

#endif

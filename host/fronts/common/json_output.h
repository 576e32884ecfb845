// Lines of JSON on standard output.
#ifndef IK_FRONTS_COMMON_JSON_OUTPUT_H
#define IK_FRONTS_COMMON_JSON_OUTPUT_H

#include "icekeys.h"

#include <json.h>

void json_add_integer(json_object *object, const char *name, int64_t value);
void json_add_number(json_object *object, const char *name, double value);
void json_add_flag(json_object *object, const char *name, bool value);
// NULL and the empty string become null.
void json_add_text(json_object *object, const char *name, const char *text);

json_object *json_describe_key(int number, icekeys_key_info key);

// Prints the object whole, even with other threads printing, and releases it.
void json_print_line(json_object *object);

#endif

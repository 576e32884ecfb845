// Lines of JSON, and standard output.
#ifndef IK_FRONTS_COMMON_JSON_OUTPUT_H
#define IK_FRONTS_COMMON_JSON_OUTPUT_H

#include "base/error.h"

#include <json.h>

// Gives the new member.
json_object *json_add_object(json_object *parent, const char *name);
void json_add_integer(json_object *object, const char *name, int64_t value);
void json_add_number(json_object *object, const char *name, double value);
void json_add_flag(json_object *object, const char *name, bool value);
// NULL and the empty string become null.
void json_add_text(json_object *object, const char *name, const char *text);

// For text that may hold bytes which are not UTF-8, such as a file's name.
void json_add_message(json_object *object, const char *name, const char *text);

// A member as text, or "" if it is null or absent. `object` may be NULL.
const char *json_text_of(json_object *object, const char *name);

json_object *json_describe_key(int number, icekeys_key_info key);

// Releases the object. Release the text with free(); it is NULL if memory ran out.
char *json_line_of(json_object *object);
// Prints the object whole, even with other threads printing, and releases it.
void json_print_line(json_object *object);

// The first keeps a failure in mind for the second, which flushes too.
void flush_output(void);
icekeys_status check_output(struct ik_error *error);
icekeys_status fail_output(int cause, struct ik_error *error);

#endif

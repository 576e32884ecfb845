// Builds lines of JSON, and writes to standard output with a check for errors.
#ifndef IK_FRONTS_COMMON_JSON_OUTPUT_H
#define IK_FRONTS_COMMON_JSON_OUTPUT_H

#include "base/error.h"

#include <json.h>

// Adds an empty object to `parent`, and returns the new object.
json_object *json_add_object(json_object *parent, const char *name);
void json_add_integer(json_object *object, const char *name, int64_t value);
void json_add_number(json_object *object, const char *name, double value);
void json_add_flag(json_object *object, const char *name, bool value);
// NULL and the empty string become null.
void json_add_text(json_object *object, const char *name, const char *text);

// Use this for text that may not be valid UTF-8, such as a file's name.
void json_add_message(json_object *object, const char *name, const char *text);

// Returns a member as text, or "" if it is null or absent. `object` may be NULL.
const char *json_text_of(json_object *object, const char *name);

json_object *json_describe_key(int number, icekeys_key_info key);

// Returns the object as one line of text, and releases the object. Release the text with free().
// Returns NULL if memory ran out.
char *json_line_of(json_object *object);
// Prints the object as one line that other threads cannot split, and releases it.
void json_print_line(json_object *object);

// flush_output() remembers the first failure to write. check_output() flushes too, and reports that
// failure.
void flush_output(void);
icekeys_status check_output(struct ik_error *error);
icekeys_status fail_output(int cause, struct ik_error *error);
// If the board is a tile, adds the members "head" and "ribbon".
void json_add_tile(json_object *object, icekeys_board_info board);

#endif

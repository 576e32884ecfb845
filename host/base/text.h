// Helpers for text from users: encodings, escapes, numbers and typing errors.
#ifndef IK_BASE_TEXT_H
#define IK_BASE_TEXT_H

#include "base/error.h"

// Converts text of an unknown encoding to a UTF-8 string. UTF-16 is recognised by its byte order
// mark or its zero bytes. Other text that is not valid UTF-8 is read as `fallback`, or as
// Windows-1252 if that is NULL. Returns NULL if the conversion fails. Release the result with
// free().
char *ik_to_utf8(const char *bytes, size_t length, const char *fallback);

// The same for an encoding that is known.
char *ik_convert_to_utf8(const char *bytes, size_t length, const char *encoding);

// Turns the two characters \n into a line end, and two backslashes into one.
void ik_unescape(char *text);

// Parses a whole number from `least` to `most`, which is hexadecimal if it begins with 0x. `what`
// names the value in the error.
icekeys_status ik_parse_integer(const char *what, const char *text, long least, long most,
                                long *value, struct ik_error *error);

// Returns where a file's name has a field for a number, such as %d or %04d, or NULL.
const char *ik_find_number_field(const char *name);

// Returns the choice that a mistyped word most likely meant, or NULL if none is close. `choices`
// ends with NULL.
const char *ik_closest_word(const char *word, const char *const *choices);

#endif

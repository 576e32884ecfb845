// Text as people have it.
#ifndef IK_BASE_TEXT_H
#define IK_BASE_TEXT_H

#include "base/error.h"

// As UTF-8, with a zero after it. UTF-16 is known by its mark or its zeros, and what is not
// valid UTF-8 is taken for `fallback`, or for Windows-1252 if that is NULL.
// Release it with free(). NULL if it makes no sense in any of these.
char *ik_to_utf8(const char *bytes, size_t length, const char *fallback);

// The same for an encoding that is known.
char *ik_convert_to_utf8(const char *bytes, size_t length, const char *encoding);

// Turns the two characters \n into a line end, and two backslashes into one.
void ik_unescape(char *text);

// `what` names it in the error. 0x in front makes it hexadecimal.
icekeys_status ik_parse_integer(const char *what, const char *text, long least, long most,
                                long *value, struct ik_error *error);

// The one of `choices`, which end with NULL, that a mistyped word most likely meant; or NULL.
const char *ik_closest_word(const char *word, const char *const *choices);

#endif

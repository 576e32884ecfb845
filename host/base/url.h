// Recognises URLs, and keeps their passwords out of messages.
#ifndef IK_BASE_URL_H
#define IK_BASE_URL_H

#include <stdbool.h>
#include <stddef.h>

// True if the text begins with a scheme and "://".
bool ik_looks_like_url(const char *text);

// Writes the URL without the parts that can hold a secret: the user and password, the query, an
// RTMP stream key, and any path that is more than a plain file name. `size` is at least 1.
void ik_name_url(const char *url, char *name, size_t size);

// Does the same in place, for each word of a message that is a URL.
void ik_hide_passwords(char *text, size_t size);

#endif

// Opens what a user names as a file: a path, "-", or a data: URI.
#ifndef IK_MEDIA_DECODE_FILE_H
#define IK_MEDIA_DECODE_FILE_H

#include <stdbool.h>

enum { IK_FILE_NAME_BYTES = 256 };

// Returns a descriptor, or -1 with errno set. `name` receives the file's name for messages. With
// `at_once`, a named pipe opens before it has a writer, and reads do not block.
int ik_open_file(const char *path, bool at_once, char name[IK_FILE_NAME_BYTES]);

// A path that begins with "data:" is a URI, unless a file with exactly that name exists.
bool ik_is_data_uri(const char *path);

// Describes errno after ik_open_file() has failed.
const char *ik_why_not_opened(void);

#endif

// Opens what a user names as a file: a path, "-", or a data: URI.
#ifndef IK_MEDIA_DECODE_FILE_H
#define IK_MEDIA_DECODE_FILE_H

#include <stdbool.h>

enum { IK_FILE_NAME_BYTES = 256 };

// A descriptor, or -1 with errno set. `name` gets what messages should call it. With `at_once`,
// a named pipe opens before it has a writer, and reads do not block.
int ik_open_file(const char *path, bool at_once, char name[IK_FILE_NAME_BYTES]);

// A file of that very name goes first.
bool ik_is_data_uri(const char *path);

// What errno means, after that failed.
const char *ik_why_not_opened(void);

#endif

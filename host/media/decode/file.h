// Opens what a user names as a file: a path, "-", or a data: URI.
#ifndef IK_MEDIA_DECODE_FILE_H
#define IK_MEDIA_DECODE_FILE_H

#include <stdbool.h>
#include <stdint.h>

enum { IK_FILE_NAME_BYTES = 256 };

// Returns a descriptor, or -1 with errno set. `name` receives the file's name for messages. With
// `at_once`, a named pipe opens before it has a writer, and reads do not block.
int ik_open_file(const char *path, bool at_once, char name[IK_FILE_NAME_BYTES]);

#define IK_OWN_DESCRIPTORS "/proc/self/fd/"
// Returns N for the path /proc/self/fd/N, and otherwise -1.
int ik_own_descriptor(const char *path);

// A path that begins with "data:" is a URI, unless a file with exactly that name exists.
bool ik_is_data_uri(const char *path);

// Returns NULL if there is no such file. Release the result with free().
char *ik_absolute_path(const char *path);

// Describes errno after ik_open_file() has failed.
const char *ik_why_not_opened(void);

// Tells one version of a file from another. It has no padding, so memcmp() can compare two.
struct ik_file_version {
    uint64_t device, inode, size, modified_ns, changed_ns;
};

// Returns false if what is read from this path must not be reused. That holds for anything but a
// regular file, and for a file that has only just changed, since a further change in the same tick
// of the file system's clock would leave its version the same. A data: URI's version is all zeros.
bool ik_file_version_of(const char *path, struct ik_file_version *version);

#endif

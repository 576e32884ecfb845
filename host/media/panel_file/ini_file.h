// Reads an INI file into a list of entries. It accepts the encodings and line ends that common
// editors use.
#ifndef IK_MEDIA_PANEL_FILE_INI_FILE_H
#define IK_MEDIA_PANEL_FILE_INI_FILE_H

#include "base/error.h"

#include <limits.h>

// A heading such as "[key 5]" is an entry too, with the name "key" and the value "5".
struct ik_ini_entry {
    bool is_heading;
    int line;
    char *name, *value;
    bool is_quoted;
};

struct ik_ini_file {
    char path[PATH_MAX]; // For a data: URI, a short name to use in messages.
    char *text;          // The entries point into it.
    struct ik_ini_entry *entries;
    size_t count;
};

// Release the file even on failure.
icekeys_status ik_ini_read(struct ik_ini_file *file, const char *path, struct ik_error *error);
void ik_ini_release(struct ik_ini_file *file);

// Sets the error to "PATH:LINE: TEXT", and returns ICEKEYS_ERROR_FILE.
#define ik_ini_fail(file, line, error, ...) \
    (ik_ini_set_error(file, line, error, __VA_ARGS__), ICEKEYS_ERROR_FILE)
void ik_ini_set_error(const struct ik_ini_file *file, int line, struct ik_error *error,
                      const char *format, ...) __attribute__((format(printf, 4, 5)));

#endif

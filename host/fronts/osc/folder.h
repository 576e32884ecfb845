// Confines the files that OSC messages name to the one folder that the user has given.
#ifndef IK_FRONTS_OSC_FOLDER_H
#define IK_FRONTS_OSC_FOLDER_H

#include "base/error.h"

#include <limits.h>

// All zero if there is no folder.
struct osc_folder {
    char path[PATH_MAX + 1]; // Absolute, without symbolic links, and with a final slash.
};

icekeys_status osc_folder_init(struct osc_folder *folder, const char *path, struct ik_error *error);

// Gives the absolute path, without symbolic links, of a regular file within the folder. The library
// cannot take such a path for a URL, a data: URI or standard input.
icekeys_status osc_folder_find(const struct osc_folder *folder, const char *name,
                               char path[PATH_MAX], struct ik_error *error);

#endif

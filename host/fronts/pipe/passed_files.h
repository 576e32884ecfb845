// The open files that a client has passed over the service's socket, for its next line or batch.
// The service can read those even if it runs as another user, or they are pipes with no name.
#ifndef IK_FRONTS_PIPE_PASSED_FILES_H
#define IK_FRONTS_PIPE_PASSED_FILES_H

#include "base/error.h"

#include <sys/types.h>

// A line that begins like this names the descriptor that is sent with it. To a service that does
// not know of passed files, it is a comment.
#define PASSED_FILE_PREFIX "#file "

enum { MOST_PASSED_FILES = 16 };

// Starts zeroed. Descriptors arrive a little before their names, so the named ones come first.
struct passed_files {
    struct passed_file {
        int descriptor;
        char *name;    // What the client calls it in its lines.
        char path[32]; // The name by which this process opens it.
    } files[MOST_PASSED_FILES];
    size_t count, named;
};

// Works as read() does on a socket, and keeps a descriptor that comes with the bytes.
ssize_t passed_files_receive(struct passed_files *passed, int socket, void *bytes, size_t size);
// Gives the name to the oldest descriptor that has none, if there is one.
void passed_files_name(struct passed_files *passed, const char *name);
// If `*path` is the name of a passed file, replaces it. Refuses a path to any other descriptor of
// this process. `*path` may be NULL.
icekeys_status passed_files_resolve(const struct passed_files *passed, const char **path,
                                    struct ik_error *error);
// Closes the files that have names, or all of them.
void passed_files_close(struct passed_files *passed, bool all);

// For a client: sends the line that passes `descriptor` under `name`. Returns false on failure.
bool pass_file(int socket, int descriptor, const char *name);

#endif

// The Unix socket of icekeys serve, from both ends.
#ifndef IK_FRONTS_PIPE_SERVICE_SOCKET_H
#define IK_FRONTS_PIPE_SERVICE_SOCKET_H

#include "base/error.h"

enum { SOCKET_PATH_BYTES = 256 };

// `given`, or else $ICEKEYS_SOCKET, or else this user's own.
void service_path(char path[SOCKET_PATH_BYTES], const char *given);

// Only the owner can use it, and `group` unless that is NULL. It does not block.
icekeys_status service_listen(int *listener, const char *path, const char *group,
                              struct ik_error *error);

// Tries that path, and unless it was chosen, the system's service. NOT_FOUND if none answers.
icekeys_status service_connect(int *connection, const char *given, struct ik_error *error);

#endif

// Finds, creates and connects to the Unix socket of "icekeys serve".
#ifndef IK_FRONTS_PIPE_SERVICE_SOCKET_H
#define IK_FRONTS_PIPE_SERVICE_SOCKET_H

#include "base/error.h"

enum { SOCKET_PATH_BYTES = 256 };

// The path is `given`, or else $ICEKEYS_SOCKET, or else this user's default.
void service_path(char path[SOCKET_PATH_BYTES], const char *given);

// Creates a non-blocking listener. Only its owner can connect, and also the members of the Unix
// `group` unless that is NULL.
icekeys_status service_listen(int *listener, const char *path, const char *group,
                              struct ik_error *error);

// Connects to the path of service_path(). If the user chose no path, it falls back to the system's
// service. Returns ICEKEYS_ERROR_NOT_FOUND if no service answers.
icekeys_status service_connect(int *connection, const char *given, struct ik_error *error);

#endif

// Turns a command's arguments into a line for the service. The service has another working folder
// and may have other permissions, so small files are sent within the line.
#ifndef IK_CLI_REMOTE_REQUEST_H
#define IK_CLI_REMOTE_REQUEST_H

#include "cli/call/options.h"

// Release the line with free(). Large files and pipes are first passed over `connection`.
icekeys_status request_for(const struct arguments *arguments, int connection, char **line,
                           struct ik_error *error);

// Returns a line that applies `command` to the keys of every --key in `arguments`, or NULL if
// memory ran out. Release it with free().
char *request_on_keys(const struct arguments *arguments, const char *command);

#endif

// A call of the command as a line for the service, which has neither our folder nor our rights.
#ifndef IK_CLI_REMOTE_REQUEST_H
#define IK_CLI_REMOTE_REQUEST_H

#include "cli/call/options.h"

// Release the line with free(). Large files and pipes are named by descriptors that stay open.
icekeys_status request_for(const struct arguments *arguments, char **line, struct ik_error *error);

// The same for a command on all the keys that the call names.
char *request_on_keys(const struct arguments *arguments, const char *command);

#endif

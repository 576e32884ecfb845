// Sends a command to a running service, instead of running it in this process.
#ifndef IK_CLI_REMOTE_REMOTE_H
#define IK_CLI_REMOTE_REMOTE_H

#include "cli/call/cli.h"

// Prints the command's results and returns its status, as a local run would. Closes `connection`.
icekeys_status remote_run(struct cli *cli, int connection);

#endif

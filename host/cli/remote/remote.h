// Has a running service carry out a call of the command.
#ifndef IK_CLI_REMOTE_REMOTE_H
#define IK_CLI_REMOTE_REMOTE_H

#include "cli/call/cli.h"

// Takes over the connection. It prints and returns what the command itself would.
icekeys_status remote_run(struct cli *cli, int connection);

#endif

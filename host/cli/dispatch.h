// Finds, checks and runs the command that `cli->arguments` name.
#ifndef IK_CLI_DISPATCH_H
#define IK_CLI_DISPATCH_H

#include "cli/table.h"

icekeys_status find_command(struct cli *cli, const struct command **command);
// Checks the options and operands. `*only_stages` says whether the command can be in a batch.
icekeys_status check_command(struct cli *cli, bool *only_stages);
// Call check_command() first.
icekeys_status run_command(struct cli *cli);

#endif

// The table of commands.
#ifndef IK_CLI_TABLE_H
#define IK_CLI_TABLE_H

#include "cli/call/cli.h"

#include <stdio.h>

// Checks the arguments against the command that they name, and runs it.
icekeys_status run_command(struct cli *cli);

void print_help(FILE *out);

#endif

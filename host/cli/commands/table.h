// The table of commands.
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli.h"

#include <stdio.h>

// Checks the arguments against the command that they name, and runs it.
icekeys_status run_command(struct cli *cli);

void print_help(FILE *out);

#endif

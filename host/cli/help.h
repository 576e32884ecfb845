// Prints the help. scripts/man-page, host/system/completion.bash and tests/compat/commands read the
// output of "icekeys help all", so they depend on its headings and indentation.
#ifndef IK_CLI_HELP_H
#define IK_CLI_HELP_H

#include "cli/table.h"

// Lists every command under its task, on about one screen.
void print_overview(void);
void print_command_help(const struct command *command);

icekeys_status command_help(struct cli *cli);

#endif

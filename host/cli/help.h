// --help. The manual page and the shell's completion are made from its layout.
#ifndef IK_CLI_HELP_H
#define IK_CLI_HELP_H

#include "cli/table.h"

void print_help(void);
void print_command_help(const struct command *command);

#endif

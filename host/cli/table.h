// The table of commands: what each takes, and where it can run.
#ifndef IK_CLI_TABLE_H
#define IK_CLI_TABLE_H

#include "cli/call/cli.h"

enum place {
    STAGES, // It can be part of a batch.
    ACTS,
    // The same, but only in a pipe or through a service.
    STAGES_IF_OPEN,
    ACTS_IF_OPEN,
    ALONE,
};

struct command {
    const char *name;
    const char *operand; // What it is called in the help, or NULL if there is none.
    uint64_t options;    // Besides those that choose the panel.
    icekeys_status (*run)(struct cli *cli);
    enum place place;
    const char *help;
};

extern const struct command COMMANDS[];
extern const size_t COMMAND_COUNT;

bool can_be_served(const struct command *command);

// These are for the command that `cli->arguments` name. Check it before running it.
icekeys_status find_command(struct cli *cli, const struct command **command);
icekeys_status check_command(struct cli *cli, bool *only_stages);
icekeys_status run_command(struct cli *cli);

#endif

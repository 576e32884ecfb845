// The table of commands: what each one takes, where it can run, and its help. The overview, each
// command's help, the man page and the shell's completion are all made from this table.
#ifndef IK_CLI_TABLE_H
#define IK_CLI_TABLE_H

#include "cli/call/cli.h"

// A set of options is an array with a flag for each option. These macros initialise one.
#define TAKES(name) [OPTION_##name] = true
#define PANEL_OPTIONS                                                                              \
    TAKES(SIM), TAKES(DEVICE), TAKES(KEYS), TAKES(PANEL), TAKES(GAP), TAKES(SET), TAKES(SNAPSHOT), \
        TAKES(TRACE), TAKES(PRESS), TAKES(USB_DELAY), TAKES(USB_JITTER), TAKES(USB_BUSES)

enum command_kind {
    STAGES, // It only stages what the keys should show, so it can be part of a batch.
    ACTS,   // It takes effect at once, so it cannot be part of a batch.
    // The same two kinds, for commands that work only in a pipe or through a service.
    STAGES_IF_OPEN,
    ACTS_IF_OPEN,
    ALONE, // It runs only as a process of its own, and is refused as a line in a pipe.
};

// The headings under which the help lists the commands.
enum task {
    TASK_DRAWING,
    TASK_PRESSES,
    TASK_SHARING,
    TASK_SETTING_UP,
    TASK_ONE_FAMILY,
    TASK_COUNT
};
extern const char *const TASK_HEADINGS[TASK_COUNT];

struct command {
    const char *name;
    const char *operand; // The help's name for it, in brackets if it is optional. May be NULL.
    bool options[OPTION_COUNT]; // Those that it takes, apart from the PANEL_OPTIONS.
    // NULL for help. It reads this table, so dispatch.c calls it from the layer above.
    icekeys_status (*run)(struct cli *cli);
    enum command_kind kind;

    enum task task;
    const char *summary; // For the overview. If it is NULL, the command joins the previous line.
    const char *description; // Full sentences.
    const char *example;     // Shell code, which tests/system/cli/test_help.c runs.
    // Replaces the usual help of an option whose meaning or default differs in this command.
    struct option_help option_help[OPTION_COUNT];
};

extern const struct command COMMANDS[];
extern const size_t COMMAND_COUNT;

// Returns NULL if there is no such command.
const struct command *command_named(const char *name);
// Fails with a message that suggests the closest command, or else the closest of `other_names`.
// That list ends with NULL, and may be NULL itself.
icekeys_status refuse_command(const char *name, const char *const *other_names,
                              struct ik_error *error);

// Whether a running service can carry the command out.
bool can_be_served(const struct command *command);
// Whether the command works only in a pipe or through a service.
bool needs_open_panel(const struct command *command);

#endif

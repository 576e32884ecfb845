// The state of one run of the command: its arguments, and the panel and keys that they name.
#ifndef IK_CLI_CALL_CLI_H
#define IK_CLI_CALL_CLI_H

#include "cli/call/options.h"
#include "console/console.h"

struct client;

struct cli {
    struct arguments arguments;
    struct console console; // Its panel is NULL until cli_open().

    // The keys that --key chose. Without --key, the only entry is ICEKEYS_ALL_KEYS.
    int *keys;
    size_t key_count;

    // Set these five before the panel is opened.
    bool exact_time;          // Simulate idle time too, instead of skipping it.
    bool shared;              // Make a live panel, which other programs can open.
    bool real_time;           // Run virtual boards in real time, on the behavioural model.
    bool instant;             // Use virtual boards that take no time, and have no keys.
    bool skips_port_warnings; // Do not warn about jumpers and clocks.

    // The command is a line of a pipe or service, so it prints JSON and leaves its clips playing.
    bool in_pipe;
    struct client *client; // In a pipe, the client that sent the current line.
    char *panel_path;      // In a pipe, the panel file that was opened, or NULL.

    // These check and run the command that `arguments` name. A pipe calls them for each line.
    icekeys_status (*check)(struct cli *cli, bool *only_stages);
    icekeys_status (*run)(struct cli *cli);
    // Checks the boards that the options name, before they are opened. May be NULL.
    icekeys_status (*check_devices)(struct cli *cli);
    // Set only if this run cannot go through a service. If the panel then cannot be opened, this
    // tells whether a service is the cause.
    bool (*service_is_running)(const struct cli *cli);
};

// Prepares a zeroed `other` to open the same keys again, without the options that act on a
// simulation.
void cli_copy_arguments(struct cli *other, const struct cli *cli);
// Opens the panel that the options name, unless it is open already. Commands check all their
// arguments before they commit, so that a usage error leaves the keys unchanged.
icekeys_status cli_open(struct cli *cli);
// Does the same, but fails if the options name no keys.
icekeys_status cli_open_keys(struct cli *cli);
// Opens the panel and fills in `keys` from `list`, which is a value of --key or NULL for all keys.
icekeys_status cli_choose_keys(struct cli *cli, const char *list);
// If the choice is ICEKEYS_ALL_KEYS, replaces it with the number of each key.
void cli_list_all_keys(struct cli *cli);
// `member` is a flag in icekeys_key_info, such as has_modes. If a chosen key lacks that feature,
// this moves it to the start of `keys`. The library then refuses the first call of the command's
// loop, before any key has changed.
#define cli_put_first_key_without(cli, member) \
    cli_put_first(cli, offsetof(icekeys_key_info, member))
void cli_put_first(struct cli *cli, size_t false_member);
// Opens the panel, chooses the keys by --key, and commits a panel file's start-up content.
icekeys_status cli_open_chosen(struct cli *cli);
icekeys_status cli_close(struct cli *cli);

// The count of chosen keys as libicekeys-media takes it, where 0 means the whole panel.
static inline size_t cli_drawn_keys(const struct cli *cli)
{
    return cli->keys[0] == ICEKEYS_ALL_KEYS ? 0 : cli->key_count;
}

// Stages --color on the chosen keys, if it is given.
icekeys_status cli_stage_color(struct cli *cli);

// In a pipe, fails if `path` is standard input under any name, because that carries the commands.
// `path` may be NULL.
icekeys_status cli_check_path(struct cli *cli, const char *path);

static inline bool cli_wants_json(const struct cli *cli)
{
    return cli->in_pipe || cli->arguments.values[OPTION_JSON];
}

#endif

// One call of the command: its arguments, and the panel and keys that they name.
#ifndef IK_CLI_CALL_CLI_H
#define IK_CLI_CALL_CLI_H

#include "cli/call/options.h"
#include "console/console.h"

struct client;

struct cli {
    struct arguments arguments;
    struct console console; // Has no panel until cli_open().

    // What --key names. Without it, the one entry is ICEKEYS_ALL_KEYS.
    int *keys;
    size_t key_count;

    bool exact_time;          // Set before opening, to simulate idle time too.
    bool shared;              // Set before opening, for a live panel.
    bool real_time;           // Set before opening, for virtual boards that keep it.
    bool skips_port_warnings; // Set before opening, to be spared the warnings about jumpers.
    bool in_pipe;             // Commands print JSON, and leave their clips playing.

    struct client *client; // In a pipe, whose line this is.
    char *panel_path;      // In a pipe, the file that was opened. May be NULL.

    // Check and run the command that `arguments` name. A pipe does so for each of its lines.
    icekeys_status (*check)(struct cli *cli, bool *only_stages);
    icekeys_status (*run)(struct cli *cli);
};

// Opens the panel that the options name, unless it is open. Commands check all else before
// they commit, so that a wrong call leaves the keys alone.
icekeys_status cli_open(struct cli *cli);
icekeys_status cli_open_keys(struct cli *cli);
// `list` is a value of --key, or NULL.
icekeys_status cli_choose_keys(struct cli *cli, const char *list);
// If the choice is ICEKEYS_ALL_KEYS, replaces it with the number of each key.
void cli_list_all_keys(struct cli *cli);
// Puts a chosen key first that lacks this member of icekeys_key_info, if there is one. The library
// then refuses before any key has changed.
#define cli_put_first_key_without(cli, member) \
    cli_put_first(cli, offsetof(icekeys_key_info, member))
void cli_put_first(struct cli *cli, size_t false_member);
// Opens, chooses by --key, and commits what a panel file starts with.
icekeys_status cli_open_chosen(struct cli *cli);
icekeys_status cli_close(struct cli *cli);

// For libicekeys-media, where a count of 0 spans the panel.
static inline size_t cli_drawn_keys(const struct cli *cli)
{
    return cli->keys[0] == ICEKEYS_ALL_KEYS ? 0 : cli->key_count;
}

// Stages --color on the chosen keys, if it is given.
icekeys_status cli_stage_color(struct cli *cli);

// Refuses standard input in a pipe, by any name. `path` may be NULL.
icekeys_status cli_check_path(struct cli *cli, const char *path);

static inline bool cli_wants_json(const struct cli *cli)
{
    return cli->in_pipe || cli->arguments.values[OPTION_JSON];
}

#endif

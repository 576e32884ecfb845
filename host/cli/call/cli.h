// What the commands share.
#ifndef IK_CLI_CALL_CLI_H
#define IK_CLI_CALL_CLI_H

#include "cli/call/options.h"
#include "icekeys_media.h"

struct cli {
    struct arguments arguments;
    struct ik_error error;
    icekeys *panel; // NULL until cli_open().
    icekeys_media *media;
    icekeys_info info;

    // What --key names. Without it, the one entry is ICEKEYS_ALL_KEYS.
    int *keys;
    size_t key_count;

    bool exact_time; // Set before opening, to simulate idle time too.
    bool shared;     // Set before opening, for a live panel.
    bool in_pipe;    // Commands print JSON, and leave their clips playing.
};

// Opens the panel that the options name, unless it is open. Commands check all else before
// they commit, so that a wrong call leaves the keys alone.
icekeys_status cli_open(struct cli *cli);
icekeys_status cli_open_keys(struct cli *cli);
// `list` is a value of --key, or NULL.
icekeys_status cli_choose_keys(struct cli *cli, const char *list);
// Puts a chosen key first that lacks this member of icekeys_key_info, if there is one. The library
// then refuses before any key has changed.
#define cli_lead_with_key_without(cli, member) \
    cli_lead_with(cli, offsetof(icekeys_key_info, member))
void cli_lead_with(struct cli *cli, size_t false_member);
// Opens, chooses by --key, and commits what a panel file starts with.
icekeys_status cli_open_chosen(struct cli *cli);
icekeys_status cli_close(struct cli *cli);

// For libicekeys-media, where a count of 0 spans the panel.
static inline size_t cli_drawn_keys(const struct cli *cli)
{
    return cli->keys[0] == ICEKEYS_ALL_KEYS ? 0 : cli->key_count;
}

// Refuses "-" in a pipe. `path` may be NULL.
icekeys_status cli_check_path(struct cli *cli, const char *path);

// Passes on the status of a library call, with its text.
icekeys_status cli_check(struct cli *cli, icekeys_status status);

// The same for libicekeys-media, and prints its warning.
icekeys_status cli_check_media(struct cli *cli, int status);

// Takes the status of a call that stages something.
icekeys_status cli_commit_if_ok(struct cli *cli, icekeys_status staged);
icekeys_status cli_wait_shown(struct cli *cli);

icekeys_key_info cli_key_info(struct cli *cli, int key);

// One line on standard error, with control characters made harmless.
void cli_log(const char *format, ...) __attribute__((format(printf, 1, 2)));
#define cli_warn(...) cli_log("warning: " __VA_ARGS__)

// Lets SIGINT and SIGTERM end the command cleanly. A second one ends it at once.
void cli_catch_signals(void);
bool cli_interrupted(void);
// Sleeps on the panel's clock, but not past a signal.
icekeys_status cli_sleep_until(struct cli *cli, uint64_t time_us);

// "simulated time" or "real time", for labelling a figure.
const char *cli_clock_name(const struct cli *cli);

void print_event(struct cli *cli, const icekeys_event *event);

static inline bool cli_wants_json(const struct cli *cli)
{
    return cli->in_pipe || cli->arguments.values[OPTION_JSON];
}

// Plays what has been started, to its end or to a signal.
icekeys_status play_to_end(struct cli *cli, bool with_summary);
// In a pipe: plays clips and prints events until then.
icekeys_status pipe_wait_until(struct cli *cli, uint64_t time_us);

icekeys_status command_show(struct cli *cli);
icekeys_status command_play(struct cli *cli);
icekeys_status command_text(struct cli *cli);
icekeys_status command_start(struct cli *cli);
icekeys_status command_pipe(struct cli *cli);
icekeys_status command_companion(struct cli *cli);
icekeys_status command_flash(struct cli *cli);
icekeys_status command_sim(struct cli *cli);
icekeys_status command_color(struct cli *cli);
icekeys_status command_brightness(struct cli *cli);
icekeys_status command_mode(struct cli *cli);
icekeys_status command_group(struct cli *cli);
icekeys_status command_noop(struct cli *cli);
icekeys_status command_display_param(struct cli *cli);
icekeys_status command_reset(struct cli *cli);
icekeys_status command_resync(struct cli *cli);
icekeys_status command_raw(struct cli *cli);
icekeys_status command_ids(struct cli *cli);
icekeys_status command_watch(struct cli *cli);
icekeys_status command_pattern(struct cli *cli);
icekeys_status command_bench(struct cli *cli);
icekeys_status command_list(struct cli *cli);
icekeys_status command_info(struct cli *cli);
icekeys_status command_demo(struct cli *cli);

#endif

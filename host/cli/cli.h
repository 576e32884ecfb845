// What the commands share.
#ifndef CLI_H
#define CLI_H

#include "options.h"

struct cli {
    struct arguments arguments;
    struct ik_error error;
    icekeys *panel; // NULL until cli_open().
    icekeys_info info;
    bool exact_time; // Set before opening, to simulate idle time too.
};

// Opens the panel that the options name. Commands check all else first, so that a wrong
// call leaves the keys alone.
icekeys_status cli_open(struct cli *cli);
icekeys_status cli_open_keys(struct cli *cli);
// Also gives the key that --key names, or ICEKEYS_ALL_KEYS.
icekeys_status cli_open_key(struct cli *cli, int *key);

// Passes on the status of a library call, with its text.
icekeys_status cli_check(struct cli *cli, icekeys_status status);

// Takes the status of a call that stages something.
icekeys_status cli_commit_if_ok(struct cli *cli, icekeys_status staged);

icekeys_key_info cli_key_info(struct cli *cli, int key);
void cli_warn(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Lets SIGINT and SIGTERM end the command cleanly. A second one ends it at once.
void cli_catch_signals(void);
bool cli_interrupted(void);
// Sleeps on the panel's clock, but not past a signal.
icekeys_status cli_sleep_until(struct cli *cli, uint64_t time_us);

// "simulated time" or "real time", for labelling a figure.
const char *cli_clock_name(const struct cli *cli);

void print_event(const icekeys_event *event, bool as_json);

icekeys_status command_show(struct cli *cli);
icekeys_status command_play(struct cli *cli);
icekeys_status command_color(struct cli *cli);
icekeys_status command_brightness(struct cli *cli);
icekeys_status command_mode(struct cli *cli);
icekeys_status command_group(struct cli *cli);
icekeys_status command_noop(struct cli *cli);
icekeys_status command_display_param(struct cli *cli);
icekeys_status command_reset(struct cli *cli);
icekeys_status command_raw(struct cli *cli);
icekeys_status command_ids(struct cli *cli);
icekeys_status command_watch(struct cli *cli);
icekeys_status command_pattern(struct cli *cli);
icekeys_status command_bench(struct cli *cli);
icekeys_status command_list(struct cli *cli);
icekeys_status command_info(struct cli *cli);
icekeys_status command_demo(struct cli *cli);

#endif

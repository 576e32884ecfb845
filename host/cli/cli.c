#include "cli.h"

#include "util.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>

enum { SIGNAL_CHECK_US = 50000 };

static volatile sig_atomic_t interrupted;

icekeys_status cli_check(struct cli *cli, icekeys_status status)
{
    if (status < 0)
        ik_set_error(&cli->error, status, "%s", icekeys_error(cli->panel));
    return status < 0 ? status : ICEKEYS_OK;
}

void cli_warn(const char *format, ...)
{
    struct ik_error warning;
    char text[sizeof warning.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ik_set_error(&warning, ICEKEYS_OK, "%s", text);
    fprintf(stderr, "icekeys: warning: %s\n", warning.text);
}

icekeys_key_info cli_key_info(struct cli *cli, int key)
{
    icekeys_key_info info = {.size = sizeof info};
    icekeys_get_key_info(cli->panel, key, &info);
    return info;
}

static void check_clock_jumpers(struct cli *cli)
{
    icekeys_key_info last = {.board = -1};
    for (int number = 0; number < cli->info.keys; number++) {
        icekeys_key_info key = cli_key_info(cli, number);
        bool new_port = key.board != last.board || key.port != last.port;
        if (new_port && key.needs_clock_jumper && !key.clock_jumper)
            cli_warn("%s keys age without a clock: fit the clock jumper of port %d on board %d",
                     key.family, key.port, key.board);
        if (new_port && !key.needs_clock_jumper && key.clock_jumper)
            cli_warn(
                "the clock jumper of port %d on board %d is for ScreenKeys: remove it for %s keys",
                key.port, key.board, key.family);
        last = key;
    }
}

icekeys_status cli_open(struct cli *cli)
{
    const char *const *values = cli->arguments.values;
    if (values[OPTION_SIM] && values[OPTION_DEVICE])
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "--sim and --device both name a board: keep one");
    if (values[OPTION_SNAPSHOT] && !(values[OPTION_SIM] && values[OPTION_KEYS]))
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "--snapshot draws the keys of a virtual board: add --sim and --keys");

    char device[256];
    snprintf(device, sizeof device, "sim:%s", values[OPTION_SIM] ? values[OPTION_SIM] : "");
    const icekeys_options options = {
        .size = sizeof options,
        .device = values[OPTION_SIM] ? device : values[OPTION_DEVICE],
        .keys = values[OPTION_KEYS],
        .settings = values[OPTION_SET] ? cli->arguments.settings : NULL,
        .sim_presses = cli->arguments.presses,
        .sim_press_count = cli->arguments.press_count,
        .sim_trace = values[OPTION_TRACE],
        .sim_skip_idle = !cli->exact_time,
    };
    IK_TRY(cli_check(cli, icekeys_open_with(&cli->panel, &options)));
    cli->info.size = sizeof cli->info;
    IK_TRY(cli_check(cli, icekeys_get_info(cli->panel, &cli->info)));
    check_clock_jumpers(cli);
    return ICEKEYS_OK;
}

// The board comes first, so that a new user without one hears of --sim.
icekeys_status cli_open_keys(struct cli *cli)
{
    IK_TRY(cli_open(cli));
    if (cli->info.keys == 0)
        return ik_fail(
            &cli->error, ICEKEYS_ERROR_ARGUMENT,
            "no keys are named: say what is wired to the board, as in --keys sb6432:4x4");
    return ICEKEYS_OK;
}

icekeys_status cli_open_key(struct cli *cli, int *key)
{
    IK_TRY(cli_open_keys(cli));
    long number = ICEKEYS_ALL_KEYS;
    IK_TRY(
        option_integer(&cli->arguments, OPTION_KEY, 0, cli->info.keys - 1, &number, &cli->error));
    *key = (int)number;
    return ICEKEYS_OK;
}

icekeys_status cli_commit_if_ok(struct cli *cli, icekeys_status staged)
{
    IK_TRY(cli_check(cli, staged));
    return cli_check(cli, icekeys_commit(cli->panel));
}

static void note_signal(int number)
{
    (void)number;
    interrupted = 1;
}

// Without SA_RESTART, so that a read from a silent pipe returns.
void cli_catch_signals(void)
{
    struct sigaction action = {.sa_handler = note_signal, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool cli_interrupted(void)
{
    return interrupted;
}

icekeys_status cli_sleep_until(struct cli *cli, uint64_t time_us)
{
    for (uint64_t now; !interrupted && (now = icekeys_time_us(cli->panel)) < time_us;)
        IK_TRY(cli_check(cli,
                         icekeys_sleep_until(cli->panel, IK_MIN(time_us, now + SIGNAL_CHECK_US))));
    return ICEKEYS_OK;
}

const char *cli_clock_name(const struct cli *cli)
{
    return cli->info.simulated ? "simulated time" : "real time";
}

// Opens the panel that the options describe, and chooses the keys that a command acts on.
#include "base/bounds.h"
#include "cli/call/cli.h"
#include "console/log.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_ports(struct console *console)
{
    unsigned checked_ports[IK_MAX_BOARDS] = {0};
    for (int number = 0; number < console->info.keys; number++) {
        icekeys_key_info key = console_key_info(console, number);
        // Nothing is known of the jumpers of a tile that is lost from the start.
        bool new_port = !(checked_ports[key.board] >> key.port & 1) &&
                        !console_board_info(console, key.board).is_lost;
        checked_ports[key.board] |= 1U << key.port;
        if (new_port && key.needs_clock_jumper && !key.clock_jumper)
            log_warning("%s keys age without a clock: fit the clock jumper of port %d on board %d",
                        key.family, key.port, key.board);
        if (new_port && !key.needs_clock_jumper && key.clock_jumper)
            log_warning(
                "the clock jumper of port %d on board %d is for ScreenKeys: remove it for %s keys",
                key.port, key.board, key.family);
        if (new_port && key.clock_hz > key.wanted_clock_hz)
            log_warning("the keys of port %d on board %d need a faster clock, and get %uk: "
                        "set clock=%uk or more in the panel file",
                        key.port, key.board, key.clock_hz / 1000, key.clock_hz / 1000);
    }
}

static bool is_beside_service(const struct cli *cli)
{
    return !cli->arguments.values[OPTION_SIM] && cli->service_is_running &&
           cli->service_is_running(cli);
}

// A service on a virtual panel leaves no board to be found, and one on a board has that in use.
static icekeys_status explain_failure(struct cli *cli, icekeys_status status)
{
    const char *const *values = cli->arguments.values, *preset = getenv("ICEKEYS_DEVICE");
    bool names_board = values[OPTION_DEVICE] || (preset && preset[0]);
    bool has_no_free_board =
        status == ICEKEYS_ERROR_IN_USE || (status == ICEKEYS_ERROR_NOT_FOUND && !names_board);
    if (!has_no_free_board || !is_beside_service(cli))
        return status;
    return ik_fail(
        &cli->console.error, status,
        "a service has the panel, and %s cannot work through it: stop \"icekeys serve\" first",
        values[OPTION_SNAPSHOT] ? "--snapshot" : cli->arguments.words[0]);
}

static icekeys_status check_choices(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *const *values = cli->arguments.values;
    if (values[OPTION_SIM] && values[OPTION_DEVICE])
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "--sim and --device both name a board: keep one");
    if (values[OPTION_PANEL] && (values[OPTION_KEYS] || values[OPTION_SET]))
        return ik_fail(
            &console->error, ICEKEYS_ERROR_ARGUMENT,
            "the panel file names the keys and their settings: leave out --keys and --set");
    bool live = values[OPTION_DEVICE] && strncmp(values[OPTION_DEVICE], "unix:", 5) == 0;
    if (values[OPTION_SNAPSHOT] && !values[OPTION_DEVICE] && is_beside_service(cli))
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "a service has the panel, and --snapshot cannot work through it: start the "
                       "service with --http-port to see its keys, or add --sim and --keys");
    if (values[OPTION_SNAPSHOT] &&
        !((values[OPTION_SIM] || live) && (values[OPTION_KEYS] || values[OPTION_PANEL])))
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "--snapshot draws the keys of a virtual board: add --sim and --keys");
    return ICEKEYS_OK;
}

static icekeys_status parse_gap(struct cli *cli, icekeys_options *options)
{
    const char *text = cli->arguments.values[OPTION_GAP];
    if (!text)
        return ICEKEYS_OK;
    char *end = NULL;
    long across = strtol(text, &end, 10), down = across;
    if (end != text && end[0] == 'x' && end[1] != '\0')
        down = strtol(end + 1, &end, 10);
    if (*end || across < 0 || across > IK_WIDEST_GAP || down < 0 || down > IK_WIDEST_GAP)
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--gap %s is not a gap: give 0 to %d pixels, as in 20 or 20x28", text,
                       IK_WIDEST_GAP);
    options->gap_x = (int)across;
    options->gap_y = (int)down;
    return ICEKEYS_OK;
}

static icekeys_status parse_usb_options(struct cli *cli, icekeys_options *options)
{
    long delay = 0, jitter = 0, buses = 0;
    struct ik_error *error = &cli->console.error;
    IK_TRY(option_integer(&cli->arguments, OPTION_USB_DELAY, 0, IK_LONGEST_USB_DELAY_US, &delay,
                          error));
    IK_TRY(option_integer(&cli->arguments, OPTION_USB_JITTER, 0, IK_LONGEST_USB_DELAY_US, &jitter,
                          error));
    IK_TRY(option_integer(&cli->arguments, OPTION_USB_BUSES, 1, IK_MAX_CHIPS, &buses, error));
    options->sim_usb_buses = (size_t)buses;
    options->sim_usb_delay_us = (int)delay;
    options->sim_usb_jitter_us = (int)jitter;
    return ICEKEYS_OK;
}

static icekeys_status open_panel(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *const *values = cli->arguments.values;
    const char *socket = values[OPTION_SOCKET] ? values[OPTION_SOCKET] : "";
    char device[256];
    snprintf(device, sizeof device, "sim:%s", values[OPTION_SIM] ? values[OPTION_SIM] : "");
    icekeys_options options = {
        .size = sizeof options,
        .device = values[OPTION_SIM] ? device : values[OPTION_DEVICE],
        .keys = values[OPTION_KEYS],
        .settings = values[OPTION_SET] ? cli->arguments.settings : NULL,
        .sim_presses = cli->arguments.presses,
        .sim_press_count = cli->arguments.press_count,
        .sim_trace = values[OPTION_TRACE],
        .sim_skip_idle = !cli->exact_time,
        .sim_real_time = cli->real_time && values[OPTION_SIM],
        .sim_instant = cli->instant,
        .sim_socket = cli->shared ? socket : NULL,
    };
    IK_TRY(parse_gap(cli, &options));
    IK_TRY(parse_usb_options(cli, &options));
    if (!values[OPTION_PANEL])
        return console_check(console, icekeys_open_with(&console->panel, &options));
    icekeys_status status =
        icekeys_open_file(&console->panel, values[OPTION_PANEL], &options, false);
    // The start command draws the file's content again, and would repeat these warnings.
    bool is_start = strcmp(cli->arguments.words[0], "start") == 0;
    return status == ICEKEYS_OK && is_start ? status : console_check_media(console, status);
}

static icekeys_status add_named_presses(struct cli *cli)
{
    struct console *console = &cli->console;
    for (size_t i = 0; i < cli->arguments.named_press_count; i++) {
        const char *text = cli->arguments.named_presses[i];
        icekeys_sim_press press;
        char name[128];
        snprintf(name, sizeof name, "%.*s", (int)parse_press(text, &press), text);
        press.key = icekeys_find_key(console->panel, name);
        IK_TRY(console_check(
            console, press.key < 0 ? press.key : icekeys_sim_add_press(console->panel, &press)));
    }
    return ICEKEYS_OK;
}

void cli_copy_arguments(struct cli *other, const struct cli *cli)
{
    other->arguments = cli->arguments;
    other->arguments.press_count = other->arguments.named_press_count = 0;
    const char **values = other->arguments.values;
    values[OPTION_TRACE] = values[OPTION_USB_DELAY] = values[OPTION_USB_JITTER] =
        values[OPTION_USB_BUSES] = NULL;
}

icekeys_status cli_open(struct cli *cli)
{
    struct console *console = &cli->console;
    if (console->panel)
        return ICEKEYS_OK;
    IK_TRY(check_choices(cli));
    if (cli->check_devices)
        IK_TRY(cli->check_devices(cli));
    IK_TRY(explain_failure(cli, open_panel(cli)));
    IK_TRY(console_begin(console));
    cli->keys = calloc((size_t)console->info.keys + 1, sizeof cli->keys[0]);
    if (!cli->keys)
        return ik_fail_memory(&console->error);
    if (!cli->skips_port_warnings)
        check_ports(console);
    return add_named_presses(cli);
}

// The board is opened first, so that a new user who has none gets the message that suggests --sim.
icekeys_status cli_open_keys(struct cli *cli)
{
    IK_TRY(cli_open(cli));
    if (cli->console.info.keys == 0)
        return ik_fail(
            &cli->console.error, ICEKEYS_ERROR_ARGUMENT,
            "no keys are named: say what is wired to the board, as in --keys sb6432:4x4");
    return ICEKEYS_OK;
}

icekeys_status cli_choose_keys(struct cli *cli, const char *list)
{
    struct console *console = &cli->console;
    IK_TRY(cli_open_keys(cli));
    cli->keys[0] = ICEKEYS_ALL_KEYS;
    int count = list ? icekeys_parse_keys(console->media, list, cli->keys) : 1;
    if (count < 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "--key %s: %s", list,
                       icekeys_media_error(console->media));
    cli->key_count = (size_t)count;
    return ICEKEYS_OK;
}

void cli_list_all_keys(struct cli *cli)
{
    if (cli->keys[0] != ICEKEYS_ALL_KEYS)
        return;
    cli->key_count = (size_t)cli->console.info.keys;
    for (size_t key = 0; key < cli->key_count; key++)
        cli->keys[key] = (int)key;
}

void cli_put_first(struct cli *cli, size_t false_member)
{
    for (size_t i = 1; i < cli->key_count; i++) {
        int key = cli->keys[i];
        icekeys_key_info info = console_key_info(&cli->console, key);
        if (!((const char *)&info)[false_member]) {
            cli->keys[i] = cli->keys[0];
            cli->keys[0] = key;
            return;
        }
    }
}

icekeys_status cli_open_chosen(struct cli *cli)
{
    IK_TRY(cli_choose_keys(cli, cli->arguments.values[OPTION_KEY]));
    return cli->arguments.values[OPTION_PANEL] ? console_commit_if_ok(&cli->console, ICEKEYS_OK)
                                               : ICEKEYS_OK;
}

icekeys_status cli_close(struct cli *cli)
{
    free(cli->keys);
    free(cli->panel_path);
    cli->keys = NULL;
    cli->panel_path = NULL;
    return console_close(&cli->console);
}

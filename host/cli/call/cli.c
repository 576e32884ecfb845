#include "cli/call/cli.h"

#include "base/util.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { SIGNAL_CHECK_US = 50000 };

static volatile sig_atomic_t interrupted;

icekeys_status cli_check_path(struct cli *cli, const char *path)
{
    if (cli->in_pipe && path && strcmp(path, "-") == 0)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "standard input carries the commands: name a file");
    return ICEKEYS_OK;
}

icekeys_status cli_check(struct cli *cli, icekeys_status status)
{
    if (status < 0)
        ik_set_error(&cli->error, status, "%s", icekeys_error(cli->panel));
    return status < 0 ? status : ICEKEYS_OK;
}

void cli_log(const char *format, ...)
{
    struct ik_error line;
    char text[sizeof line.text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ik_set_error(&line, ICEKEYS_OK, "%s", text);
    fprintf(stderr, "icekeys: %s\n", line.text);
}

icekeys_key_info cli_key_info(struct cli *cli, int key)
{
    icekeys_key_info info = {.size = sizeof info};
    icekeys_get_key_info(cli->panel, key, &info);
    return info;
}

icekeys_status cli_check_media(struct cli *cli, int status)
{
    if (status < 0)
        return ik_fail(&cli->error, (icekeys_status)status, "%s", icekeys_media_error(cli->media));
    if (icekeys_media_warning(cli->media))
        cli_warn("%s", icekeys_media_warning(cli->media));
    return ICEKEYS_OK;
}

icekeys_status cli_wait_shown(struct cli *cli)
{
    return cli_check(cli, icekeys_wait_shown(cli->panel, ICEKEYS_NO_TIMEOUT));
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

#include "cli/call/cli.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

icekeys_status cli_stage_color(struct cli *cli)
{
    struct console *console = &cli->console;
    uint8_t rgb[3];
    if (!cli->arguments.values[OPTION_COLOR])
        return ICEKEYS_OK;
    IK_TRY(console_parse_color(console, cli->arguments.values[OPTION_COLOR], rgb));
    for (size_t i = 0; i < cli->key_count; i++)
        IK_TRY(console_check(
            console, icekeys_set_color(console->panel, cli->keys[i], rgb[0], rgb[1], rgb[2])));
    return ICEKEYS_OK;
}

static bool is_standard_input(const char *path)
{
    struct stat named, input;
    // A service gets /proc/PID/fd/N for a file that a client has open: see remote/request.c.
    bool is_of_a_client = strncmp(path, "/proc/", 6) == 0 && isdigit((unsigned char)path[6]);
    return strcmp(path, "-") == 0 ||
           (!is_of_a_client && stat(path, &named) == 0 && fstat(STDIN_FILENO, &input) == 0 &&
            named.st_dev == input.st_dev && named.st_ino == input.st_ino);
}

icekeys_status cli_check_path(struct cli *cli, const char *path)
{
    if (cli->in_pipe && path && is_standard_input(path))
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "standard input carries the commands: name a file");
    return ICEKEYS_OK;
}

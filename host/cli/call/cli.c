#include "cli/call/cli.h"

#include "base/util.h"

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

// A service goes by the name alone, because asking the file system could keep its loop waiting.
static bool is_standard_input(const struct cli *cli, const char *path)
{
    static const char *const names[] = {"-", "/dev/stdin", "/dev/fd/0", "/proc/self/fd/0"};
    for (size_t i = 0; i < IK_COUNT(names); i++)
        if (strcmp(path, names[i]) == 0)
            return true;
    struct stat named, input;
    return !cli->console.is_service && stat(path, &named) == 0 &&
           fstat(STDIN_FILENO, &input) == 0 && named.st_dev == input.st_dev &&
           named.st_ino == input.st_ino;
}

icekeys_status cli_check_path(struct cli *cli, const char *path)
{
    if (cli->in_pipe && path && is_standard_input(cli, path))
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "standard input carries the commands: name a file");
    return ICEKEYS_OK;
}

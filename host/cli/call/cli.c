#include "cli/call/cli.h"

#include <string.h>

icekeys_status cli_check_path(struct cli *cli, const char *path)
{
    if (cli->in_pipe && path && strcmp(path, "-") == 0)
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "standard input carries the commands: name a file");
    return ICEKEYS_OK;
}

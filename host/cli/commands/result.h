// Prints a command's line of JSON, or in a pipe sends it to the client that gave the command.
#ifndef IK_CLI_COMMANDS_RESULT_H
#define IK_CLI_COMMANDS_RESULT_H

#include "cli/call/cli.h"
#include "fronts/pipe/client.h"

// Releases the object.
static inline void print_result(struct cli *cli, json_object *result)
{
    if (cli->in_pipe)
        client_send(cli->client, result);
    else
        json_print_line(result);
}

#endif

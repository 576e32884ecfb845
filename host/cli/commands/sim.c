#include "cli/commands/commands.h"
#include "console/appearance.h"
#include "console/signals.h"
#include "fronts/web/web.h"

#include <stdio.h>

enum { CHECK_MS = 100 };

static icekeys_status run_board(struct cli *cli, struct web *web)
{
    struct console *console = &cli->console;
    cli->shared = true;
    IK_TRY(cli_open_chosen(cli));
    IK_TRY(console_check(console, icekeys_sim_share(console->panel)));
    catch_signals();
    printf("http://127.0.0.1:%u/\n", web->port);
    fflush(stdout);

    const char *socket = cli->arguments.values[OPTION_SOCKET];
    fprintf(
        stderr,
        "icekeys: open that page, and use the board from another terminal %s%s. Ctrl-C ends it.\n",
        socket ? "with --device unix:" : "without --sim", socket ? socket : "");
    for (struct look look; !was_interrupted(); web_serve(web, CHECK_MS))
        IK_TRY(look_at_key(console, 0, &look));
    return ICEKEYS_OK;
}

icekeys_status command_sim(struct cli *cli)
{
    struct console *console = &cli->console;
    long port = 0;
    IK_TRY(
        option_integer(&cli->arguments, OPTION_HTTP_PORT, 0, UINT16_MAX, &port, &console->error));
    if (!cli->arguments.values[OPTION_SIM])
        return ik_fail(
            &console->error, ICEKEYS_ERROR_ARGUMENT,
            "sim runs a virtual board: add one, as in --sim icebreaker --keys sb6432:4x4");
    struct web web;
    IK_TRY(web_start(&web, console, (uint16_t)port));
    icekeys_status status = run_board(cli, &web);
    web_stop(&web);
    return status;
}

// The sim command, which runs a live panel and shows it on a web page.
#include "cli/commands/commands.h"
#include "cli/commands/page.h"
#include "console/log.h"
#include "console/signals.h"
#include "fronts/common/json_output.h"

#include <stdio.h>

static icekeys_status run_board(struct cli *cli, const struct page *page)
{
    struct console *console = &cli->console;
    const char *socket = cli->arguments.values[OPTION_SOCKET];
    cli->shared = true;
    cli->real_time = !cli->arguments.values[OPTION_GATEWARE];
    IK_TRY(cli_open_chosen(cli));
    IK_TRY(console_check(console, icekeys_sim_share(console->panel)));
    console->is_shared = true;
    catch_signals();
    page_print_address(page);
    flush_output();
    log_line("open that page, and use the board from another terminal %s%s. Ctrl-C ends it.",
             socket ? "with --device unix:" : "without --sim", socket ? socket : "");
    return console_run(console);
}

icekeys_status command_sim(struct cli *cli)
{
    struct page page;
    if (!cli->arguments.values[OPTION_SIM])
        return ik_fail(
            &cli->console.error, ICEKEYS_ERROR_ARGUMENT,
            "sim runs a virtual board: add one, as in --sim icebreaker --keys sb6432:4x4");
    IK_TRY(page_start(&page, cli));
    icekeys_status status = run_board(cli, &page);
    page_stop(&page);
    return status;
}

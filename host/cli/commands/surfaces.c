// Waits for the board, whenever it is gone, and makes it a surface of Companion.
#include "fronts/companion/companion.h"
#include "cli/commands/commands.h"
#include "console/log.h"
#include "console/signals.h"

#include <poll.h>
#include <stdlib.h>

enum { BOARD_RETRY_MS = 1000 };

static icekeys_status use_board(struct cli *cli, struct satellite *satellite)
{
    IK_TRY(cli_open_keys(cli));
    return companion_run(satellite, cli->arguments.values[OPTION_ID]);
}

// A board that has just been plugged in may lack its permissions, or its gateware, for a moment.
static bool may_pass(icekeys_status status)
{
    return status == ICEKEYS_ERROR_NOT_FOUND || status == ICEKEYS_ERROR_LINK ||
           status == ICEKEYS_ERROR_PERMISSION || status == ICEKEYS_ERROR_IN_USE ||
           status == ICEKEYS_ERROR_NO_GATEWARE;
}

static icekeys_status stay_up(struct cli *cli, struct satellite *satellite)
{
    IK_TRY(server_init(&satellite->server, cli->arguments.words[1], &cli->console.error));
    catch_signals();
    for (struct ik_error last = {0}; !was_interrupted(); poll(NULL, 0, BOARD_RETRY_MS)) {
        icekeys_status status = use_board(cli, satellite);
        if (!may_pass(status) || cli->arguments.values[OPTION_SIM])
            return status;
        log_if_new(&last, "waiting for the board", &cli->console.error);
        cli_close(cli);
    }
    return ICEKEYS_OK;
}

icekeys_status command_companion(struct cli *cli)
{
    struct satellite *satellite = calloc(1, sizeof *satellite);
    if (!satellite)
        return ik_fail_memory(&cli->console.error);
    satellite->console = &cli->console;
    satellite->bitmaps = cli->arguments.values[OPTION_BITMAPS];
    satellite->keeps_last_page = cli->arguments.values[OPTION_SNAPSHOT];
    icekeys_status status = stay_up(cli, satellite);
    presses_free(&satellite->presses);
    free(satellite);
    return status;
}

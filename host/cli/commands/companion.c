// Keeps a surface up for ever: waits for the board, and for Companion, whenever either is gone.
#include "base/util.h"
#include "fronts/companion/satellite.h"
#include "fronts/companion/surface.h"

#include <ctype.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_RETRY_MS = 250, LONGEST_RETRY_MS = 8000, BOARD_RETRY_MS = 1000, IDLE_SLICE_MS = 20 };

// The same cause is logged once, however long it lasts.
static void log_if_new(struct ik_error *last, const char *what, const struct ik_error *cause)
{
    if (strcmp(last->text, cause->text) != 0)
        cli_log("%s: %s", what, cause->text);
    *last = *cause;
}

static void choose_id(struct satellite *satellite)
{
    const char *given = satellite->cli->arguments.values[OPTION_ID];
    icekeys_board_info board = {.size = sizeof board};
    icekeys_get_board_info(satellite->cli->panel, 0, &board);
    snprintf(satellite->id, sizeof satellite->id, "icekeys:%s", given ? given : board.device);
    for (char *letter = strchr(satellite->id, ':') + 1; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && !strchr("._", *letter))
            *letter = '-';
}

static icekeys_status show_offline(struct cli *cli)
{
    IK_TRY(surface_show_offline(cli));
    return cli_commit_if_ok(cli, ICEKEYS_OK);
}

static icekeys_status keep_visiting(struct satellite *satellite)
{
    struct ik_error last = {0};
    char what[sizeof satellite->server.host + 64];
    snprintf(what, sizeof what, "waiting for Companion at %s:%s", satellite->server.host,
             satellite->server.port);
    IK_TRY(show_offline(satellite->cli));
    for (uint64_t retry_ms = FIRST_RETRY_MS; !cli_interrupted();
         retry_ms = IK_MIN(2 * retry_ms, LONGEST_RETRY_MS)) {
        IK_TRY(satellite_visit(satellite));
        IK_TRY(show_offline(satellite->cli));
        if (satellite->added) {
            retry_ms = FIRST_RETRY_MS;
            last.text[0] = '\0';
        }
        satellite->added = false;
        if (!cli_interrupted())
            log_if_new(&last, what, &satellite->server.trouble);
        for (uint64_t end = wall_clock_ms() + retry_ms; !cli_interrupted() && wall_clock_ms() < end;
             poll(NULL, 0, IDLE_SLICE_MS))
            IK_TRY(satellite_follow_keys(satellite, 1000));
    }
    return ICEKEYS_OK;
}

static icekeys_status use_board(struct satellite *satellite)
{
    struct cli *cli = satellite->cli;
    IK_TRY(cli_open_keys(cli));
    if (!satellite->released_ms)
        satellite->released_ms = calloc((size_t)cli->info.keys, sizeof satellite->released_ms[0]);
    if (!satellite->released_ms)
        return ik_fail_memory(&cli->error);
    choose_id(satellite);
    return keep_visiting(satellite);
}

// A board that has just been plugged in may lack its permissions, or its gateware, for a moment.
static bool may_pass(icekeys_status status)
{
    return status == ICEKEYS_ERROR_NOT_FOUND || status == ICEKEYS_ERROR_LINK ||
           status == ICEKEYS_ERROR_PERMISSION || status == ICEKEYS_ERROR_IN_USE ||
           status == ICEKEYS_ERROR_NO_GATEWARE;
}

static icekeys_status stay_up(struct satellite *satellite)
{
    struct cli *cli = satellite->cli;
    IK_TRY(server_init(&satellite->server, cli->arguments.words[1], &cli->error));
    cli_catch_signals();
    for (struct ik_error last = {0}; !cli_interrupted(); poll(NULL, 0, BOARD_RETRY_MS)) {
        icekeys_status status = use_board(satellite);
        if (!may_pass(status) || cli->arguments.values[OPTION_SIM])
            return status;
        log_if_new(&last, "waiting for the board", &cli->error);
        cli_close(cli);
    }
    return ICEKEYS_OK;
}

icekeys_status command_companion(struct cli *cli)
{
    struct satellite *satellite = calloc(1, sizeof *satellite);
    if (!satellite)
        return ik_fail_memory(&cli->error);
    satellite->cli = cli;
    icekeys_status status = stay_up(satellite);
    free(satellite->released_ms);
    free(satellite);
    return status;
}

#include "cli/commands/surfaces.h"

#include "cli/commands/commands.h"
#include "console/log.h"
#include "console/loop.h"
#include "console/signals.h"
#include "fronts/companion/companion.h"
#include "fronts/osc/osc.h"
#include "fronts/raw_panel/raw_panel.h"

enum { BOARD_RETRY_MS = 1000 };

static icekeys_status prepare_companion(struct surfaces *surfaces, struct cli *cli,
                                        const char *servers)
{
    const char *const *values = cli->arguments.values;
    const struct companion_choices choices = {servers, values[OPTION_ID],
                                              values[OPTION_COMPANION_KEYS], values[OPTION_BITMAPS],
                                              values[OPTION_SNAPSHOT]};
    return companion_new(&surfaces->companion, &choices, &cli->console.error);
}

static icekeys_status refuse_without(struct cli *cli, enum option_id given, enum option_id needed)
{
    if (cli->arguments.values[given] && !cli->arguments.values[needed])
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--%s has no effect by itself: add --%s %s", OPTIONS[given].name,
                       OPTIONS[needed].name, OPTIONS[needed].value);
    return ICEKEYS_OK;
}

static icekeys_status prepare_osc(struct surfaces *surfaces, struct cli *cli, bool is_alone)
{
    const char *const *values = cli->arguments.values;
    const struct osc_choices choices = {.listens = is_alone || values[OPTION_OSC],
                                        .address = values[is_alone ? OPTION_LISTEN : OPTION_OSC],
                                        .destinations = values[OPTION_OSC_TO],
                                        .keys = values[OPTION_OSC_KEYS],
                                        .folder = values[OPTION_OSC_FOLDER],
                                        .panel_path = values[OPTION_PANEL],
                                        .is_alone = is_alone};
    return osc_new(&surfaces->osc, &choices, &cli->console.error);
}

icekeys_status surfaces_prepare(struct surfaces *surfaces, struct cli *cli)
{
    const char *const *values = cli->arguments.values;
    *surfaces = (struct surfaces){NULL};
    IK_TRY(refuse_without(cli, OPTION_COMPANION_KEYS, OPTION_COMPANION));
    IK_TRY(refuse_without(cli, OPTION_BITMAPS, OPTION_COMPANION));
    IK_TRY(refuse_without(cli, OPTION_ID, OPTION_COMPANION));
    IK_TRY(refuse_without(cli, OPTION_RAW_PANEL_KEYS, OPTION_RAW_PANEL));
    IK_TRY(refuse_without(cli, OPTION_OSC_FOLDER, OPTION_OSC));
    if (!values[OPTION_OSC_TO])
        IK_TRY(refuse_without(cli, OPTION_OSC_KEYS, OPTION_OSC));
    if (values[OPTION_OSC] || values[OPTION_OSC_TO])
        IK_TRY(prepare_osc(surfaces, cli, false));
    if (values[OPTION_COMPANION])
        IK_TRY(prepare_companion(surfaces, cli, values[OPTION_COMPANION]));
    const struct raw_panel_choices choices = {values[OPTION_RAW_PANEL],
                                              values[OPTION_RAW_PANEL_KEYS], .begins_clear = false};
    return choices.address ? raw_panel_new(&surfaces->raw_panel, &choices, &cli->console.error)
                           : ICEKEYS_OK;
}

void surfaces_free(struct surfaces *surfaces)
{
    companion_free(surfaces->companion);
    raw_panel_free(surfaces->raw_panel);
    osc_free(surfaces->osc);
}

static icekeys_status run_with_companion(struct surfaces *surfaces, struct console *console)
{
    if (!surfaces->companion)
        return console_run(console);
    IK_TRY(companion_attach(surfaces->companion, console));
    return companion_detach(surfaces->companion, console_run(console));
}

static icekeys_status run_with_raw_panel(struct surfaces *surfaces, struct console *console)
{
    if (!surfaces->raw_panel)
        return run_with_companion(surfaces, console);
    IK_TRY(raw_panel_attach(surfaces->raw_panel, console));
    return raw_panel_detach(surfaces->raw_panel, run_with_companion(surfaces, console));
}

icekeys_status surfaces_run(struct surfaces *surfaces, struct console *console)
{
    if (!surfaces->osc)
        return run_with_raw_panel(surfaces, console);
    IK_TRY(osc_attach(surfaces->osc, console));
    icekeys_status status = run_with_raw_panel(surfaces, console);
    osc_detach(surfaces->osc);
    return status;
}

// A board that has just been plugged in may lack its permissions, or its gateware, for a moment.
static bool may_be_temporary(icekeys_status status)
{
    return status == ICEKEYS_ERROR_NOT_FOUND || status == ICEKEYS_ERROR_LINK ||
           status == ICEKEYS_ERROR_PERMISSION || status == ICEKEYS_ERROR_IN_USE ||
           status == ICEKEYS_ERROR_NO_GATEWARE;
}

static icekeys_status use_board(struct surfaces *surfaces, struct cli *cli)
{
    cli->console.is_service = false;
    IK_TRY(cli_open_keys(cli));
    cli->console.is_service = true;
    return surfaces_run(surfaces, &cli->console);
}

// Runs the surfaces until a signal arrives. While the board is missing, it keeps trying to open it.
static icekeys_status run_until_stopped(struct surfaces *surfaces, struct cli *cli)
{
    catch_signals();
    for (struct ik_error last = {0}; !was_interrupted(); poll(NULL, 0, BOARD_RETRY_MS)) {
        icekeys_status status = use_board(surfaces, cli);
        if (!may_be_temporary(status) || cli->arguments.values[OPTION_SIM])
            return status;
        log_if_new(&last, "waiting for the board", &cli->console.error);
        cli_close(cli);
    }
    return ICEKEYS_OK;
}

static icekeys_status run_alone(struct surfaces *surfaces, struct cli *cli, icekeys_status prepared)
{
    icekeys_status status = prepared == ICEKEYS_OK ? run_until_stopped(surfaces, cli) : prepared;
    surfaces_free(surfaces);
    return status;
}

icekeys_status command_companion(struct cli *cli)
{
    struct surfaces surfaces = {NULL};
    return run_alone(&surfaces, cli, prepare_companion(&surfaces, cli, cli->arguments.words[1]));
}

icekeys_status command_raw_panel(struct cli *cli)
{
    struct surfaces surfaces = {NULL};
    const struct raw_panel_choices choices = {cli->arguments.values[OPTION_LISTEN], NULL,
                                              .begins_clear = true};
    return run_alone(&surfaces, cli,
                     raw_panel_new(&surfaces.raw_panel, &choices, &cli->console.error));
}

icekeys_status command_osc(struct cli *cli)
{
    struct surfaces surfaces = {NULL};
    return run_alone(&surfaces, cli, prepare_osc(&surfaces, cli, true));
}

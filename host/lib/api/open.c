// The public calls that list boards, and open and close a panel.
#include "base/util.h"
#include "generated/protocol.h"
#include "lib/api/call.h"
#include "lib/panel/assemble.h"
#include "lib/panel/connect.h"
#include "lib/usb/ftdi_devices.h"
#include "lib/usb/sim_client.h"

#include <stdlib.h>
#include <string.h>

int icekeys_list(void (*found)(const icekeys_device *device, void *context), void *context)
{
    int count = ik_ftdi_list(found, context, ik_thread_error());
    char name[128] = "unix:";
    char *path = strchr(name, '\0');
    ik_sim_shared_path(path, sizeof name - strlen(name));
    if (count < 0 || !ik_sim_answers(path))
        return count;
    if (found)
        found(&(icekeys_device){sizeof(icekeys_device), name, "virtual board", true, true, "", "",
                                0, 0},
              context);
    return count + 1;
}

static bool has_answered(const struct ik_engine *engine, const void *argument)
{
    (void)engine;
    const struct ik_board *board = argument;
    const struct ik_session *session = &board->session;
    return board->lost || (session->state != IK_GREETING && session->records.switches_known &&
                           ik_second_lane_is_settled(&session->second_lane));
}

// Finds out what the last program left on the board.
static icekeys_status adopt(icekeys *panel, struct ik_board *board, struct ik_port *port)
{
    uint8_t state[IK_MAX_PORT_STATE];
    bool in_use = !board->lost && board->session.flags >> IK_STATUS_IN_USE & 1;
    if (in_use) {
        ik_board_recall(board, port->state_address, state, ik_port_state_size(port));
        icekeys_status status = ik_wait_for_answer(panel, board);
        in_use = !board->lost;
        IK_TRY(in_use ? status : ICEKEYS_OK);
    }
    ik_port_adopt(port, in_use ? state : NULL);
    return ICEKEYS_OK;
}

// A panel opens without some of its tiles, which then count as lost. All tiles have the same
// bitstream, so those are taken to be like one that has answered.
static icekeys_status await_boards(icekeys *panel)
{
    struct ik_engine *engine = &panel->engine;
    const struct ik_board *working = NULL;
    for (unsigned i = 0; i < engine->board_count; i++) {
        IK_TRY(ik_engine_wait(engine, has_answered, engine->boards[i], IK_NEVER, &panel->error));
        working = engine->boards[i]->lost ? working : engine->boards[i];
    }
    if (!working)
        return ik_require_board(panel, engine->boards[0]);
    for (unsigned i = 0; i < engine->board_count; i++) {
        if (engine->boards[i]->lost)
            engine->boards[i]->session.identity = working->session.identity;
        IK_TRY(ik_board_prepare(engine->boards[i], &panel->error));
    }
    return ICEKEYS_OK;
}

static icekeys_status set_up(icekeys *panel, struct ik_plan *plan)
{
    struct ik_engine *engine = &panel->engine;
    IK_TRY(await_boards(panel));
    IK_TRY(ik_assemble(panel, plan));
    for (unsigned i = 0; i < engine->board_count; i++)
        if (engine->boards[i]->lost)
            ik_recovery_announce(&engine->recoveries[i], &engine->events);
    for (unsigned i = 0; i < engine->board_count; i++)
        for (size_t port = 0; port < IK_MAX_PORTS; port++)
            if (engine->boards[i]->ports[port].keys > 0)
                IK_TRY(adopt(panel, engine->boards[i], &engine->boards[i]->ports[port]));
    engine->recovers = true;
    ik_engine_wake(engine); // The debounce time is still to be sent.
    return ICEKEYS_OK;
}

static icekeys_status make_plan(struct ik_plan *plan, const icekeys_options *options,
                                struct ik_error *error)
{
    const icekeys_layout *layout = options->layout;
    if (layout && (options->keys || options->settings))
        return ik_fail(
            error, ICEKEYS_ERROR_ARGUMENT,
            "a panel file or layout has its own keys and settings: leave out the others");
    if (options->gap_x < 0 || options->gap_x > IK_WIDEST_GAP || options->gap_y < 0 ||
        options->gap_y > IK_WIDEST_GAP)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the gap is out of range: give 0 to %d pixels", IK_WIDEST_GAP);
    if (layout)
        *plan = layout->plan;
    plan->gap_x = (unsigned)options->gap_x;
    plan->gap_y = (unsigned)options->gap_y;

    IK_TRY(ik_plan_grid(plan, options->keys, options->settings, error));
    IK_TRY(ik_plan_devices(plan, options->device, error));
    ik_find_live_panel(plan);
    if (layout && (unsigned)layout->last_board >= plan->board_count)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the panel has %d boards, but %u are named: name all",
                       layout->last_board + 1, plan->board_count);
    return ICEKEYS_OK;
}

static icekeys_status open_panel(icekeys *panel, struct ik_plan *plan,
                                 const icekeys_options *options)
{
    IK_TRY(make_plan(plan, options, &panel->error));
    IK_TRY(ik_connect(&panel->engine, plan, options, &panel->error));
    panel->engine.skip_idle = options->sim_skip_idle && !options->sim_trace;
    IK_TRY(ik_engine_start(&panel->engine, &panel->error));
    return IK_CALL(panel, set_up(panel, plan));
}

// Frees the panel. Returns `status` if that is an error, and otherwise the result of closing.
static icekeys_status destroy(icekeys *panel, icekeys_status status)
{
    struct ik_error closing;
    icekeys_status closed = ik_engine_stop(&panel->engine, &closing);
    if (status != ICEKEYS_OK || closed != ICEKEYS_OK)
        *ik_thread_error() = status != ICEKEYS_OK ? panel->error : closing;
    free(panel->keys);
    free(panel);
    return status != ICEKEYS_OK ? status : closed;
}

icekeys_status icekeys_open_with(icekeys **panel, const icekeys_options *options)
{
    if (!panel)
        return ik_fail(ik_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "there is nowhere to put the panel: pass the address of a pointer");
    *panel = NULL;
    icekeys_options known = {0};
    IK_TRY(ik_take_struct(&known, sizeof known, options, ik_thread_error()));

    icekeys *opened = calloc(1, sizeof *opened);
    if (!opened)
        return ik_fail_memory(ik_thread_error());
    ik_engine_init(&opened->engine);
    struct ik_plan *plan = calloc(1, sizeof *plan);
    icekeys_status status =
        plan ? open_panel(opened, plan, &known) : ik_fail_memory(&opened->error);
    free(plan);
    if (status != ICEKEYS_OK)
        return destroy(opened, status);
    *panel = opened;
    return ICEKEYS_OK;
}

icekeys_status icekeys_open(icekeys **panel, const char *device, const char *keys)
{
    const icekeys_options options = {.size = sizeof options, .device = device, .keys = keys};
    return icekeys_open_with(panel, &options);
}

static icekeys_status shut_down(icekeys *panel)
{
    ik_set_error(&panel->engine.failure, ICEKEYS_ERROR_SHUT_DOWN,
                 "the panel has been shut down: close it");
    panel->is_detached = true;
    ik_engine_wake(&panel->engine);
    return ICEKEYS_OK;
}

icekeys_status icekeys_shut_down(icekeys *panel)
{
    return IK_CALL(panel, shut_down(panel));
}

icekeys_status icekeys_close(icekeys *panel)
{
    if (!panel)
        return ICEKEYS_OK;
    return destroy(panel,
                   panel->is_detached ? ICEKEYS_OK : icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
}

// Listing, opening and closing.
#include "ftdi_devices.h"
#include "grid.h"
#include "panel.h"
#include "protocol.h"
#include "usb_ftdi.h"
#include "usb_sim.h"
#include "util.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SIM_PREFIX "sim:"
#define SOCKET_PREFIX "unix:"

int icekeys_list(void (*found)(const icekeys_device *device, void *context), void *context)
{
    return ik_ftdi_list(found, context, ik_thread_error());
}

static icekeys_status start_virtual_board(struct ik_usb **usb, const icekeys_options *options,
                                          const struct ik_grid *grid, struct ik_error *error)
{
    const char *arguments[10] = {options->device + strlen(SIM_PREFIX)};
    const struct ik_settings *settings = &grid->settings;
    size_t count = 1;
    char keys[64], gap[32];
    if (settings->family) {
        snprintf(gap, sizeof gap, "--gap-us=%u", settings->gap_us);
        snprintf(keys, sizeof keys, "--keys=%s:%u", settings->family->name,
                 grid->columns * grid->rows);
        if (!settings->enhanced)
            arguments[count++] = "--basic-set";
        arguments[count++] = gap;
        arguments[count++] = keys;
    }
    if (options->sim_trace) {
        arguments[count++] = "--trace";
        arguments[count++] = options->sim_trace;
    }
    return ik_usb_open_sim(usb, arguments, error);
}

static icekeys_status schedule_presses(struct ik_usb *usb, const icekeys_options *options,
                                       const struct ik_grid *grid, struct ik_error *error)
{
    const uint64_t a_year_us = UINT64_C(365) * 86400 * 1000000;
    for (size_t i = 0; i < options->sim_press_count; i++) {
        const icekeys_sim_press *press = &options->sim_presses[i];
        if (press->key < 0 || (unsigned)press->key >= grid->columns * grid->rows)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "there is no key %d to press: the panel has %u", press->key,
                           grid->columns * grid->rows);
        if (!grid->settings.has_switch)
            return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED,
                           "pressing is not supported by key %d: it is a display only", press->key);
        const struct ik_sim_press asked = {IK_MIN(press->start_us, a_year_us),
                                           IK_MIN(press->length_us, a_year_us), press->bounce_us};
        if (asked.length_us > 0)
            IK_TRY(ik_usb_sim_press(usb, (unsigned)press->key, &asked, error));
    }
    return ICEKEYS_OK;
}

static bool has_prefix(const char *text, const char *prefix)
{
    return text && strncmp(text, prefix, strlen(prefix)) == 0;
}

static icekeys_status connect_board(icekeys *panel, const icekeys_options *options,
                                    const struct ik_grid *grid)
{
    struct ik_engine *engine = &panel->engine;
    struct ik_usb *usb = NULL;
    if (has_prefix(options->device, SIM_PREFIX))
        IK_TRY(start_virtual_board(&usb, options, grid, &panel->error));
    else if (options->sim_trace || options->sim_press_count > 0)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "only a virtual board can be traced or pressed: add --sim icebreaker");
    else if (has_prefix(options->device, SOCKET_PREFIX))
        IK_TRY(ik_usb_connect_sim(&usb, options->device + strlen(SOCKET_PREFIX), &panel->error));
    else
        IK_TRY(ik_usb_open_ftdi(&usb, options->device, engine->epoch_us, &panel->error));

    icekeys_status status = schedule_presses(usb, options, grid, &panel->error);
    if (status != ICEKEYS_OK) {
        usb->ops->close(usb, &(struct ik_error){0});
        return status;
    }
    status = ik_board_open(&engine->boards[0], 0, usb, &panel->error);
    engine->board_count = engine->boards[0] != NULL;
    return status;
}

static icekeys_status lay_out(icekeys *panel, const struct ik_grid *grid)
{
    struct ik_board *board = panel->engine.boards[0];
    const struct ik_identity *identity = &board->session.identity;
    const struct ik_family *family = grid->settings.family;
    unsigned count = grid->columns * grid->rows, a_port = identity->lanes * identity->rows;
    if (count > identity->ports * a_port)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "%ux%u is %u keys, but the %s board drives %u: choose a smaller grid",
                       grid->columns, grid->rows, count, ik_board_type_name(board),
                       identity->ports * a_port);

    panel->keys = calloc(count, sizeof panel->keys[0]);
    if (!panel->keys)
        return ik_fail_memory(&panel->error);
    for (unsigned port = 0; port * a_port < count; port++)
        IK_TRY(ik_port_init(&board->ports[port], &board->session, port, &grid->settings,
                            IK_MIN(a_port, count - port * a_port), &panel->error));

    for (unsigned n = 0; n < count; n++) {
        unsigned column = n % grid->columns, row = n / grid->columns;
        panel->keys[n] = (struct ik_key){
            .port = &board->ports[n / a_port],
            .port_number = n / a_port,
            .index = n % a_port,
            .column = column,
            .row = row,
            .area = {column * family->width, row * family->height, family->width, family->height},
        };
    }
    panel->key_count = count;
    panel->columns = grid->columns;
    panel->rows = grid->rows;
    panel->width = grid->columns * family->width;
    panel->height = grid->rows * family->height;
    return ICEKEYS_OK;
}

static bool has_answered(const struct ik_engine *engine, const void *argument)
{
    (void)engine;
    const struct ik_session *session = argument;
    return session->state != IK_GREETING && session->records.switches_known;
}

// Finds out what the last program left on the board.
static icekeys_status adopt(icekeys *panel, struct ik_board *board, struct ik_port *port)
{
    uint8_t notes[IK_MAX_PORT_NOTES];
    bool in_use = board->session.flags >> IK_STATUS_IN_USE & 1;
    if (in_use) {
        ik_board_recall(board, port->note_address, notes, ik_port_note_size(port));
        IK_TRY(ik_wait_for_answer(panel, board));
    }
    ik_port_adopt(port, in_use ? notes : NULL);
    return ICEKEYS_OK;
}

// From here on, a change of a switch is an event.
static icekeys_status connect_switches(icekeys *panel)
{
    struct ik_events *events = &panel->engine.events;
    IK_TRY(ik_events_init(events, panel->key_count, &panel->error));
    for (unsigned number = 0; number < panel->key_count; number++) {
        const struct ik_key *key = &panel->keys[number];
        struct ik_session *session = &panel->engine.boards[key->board]->session;
        unsigned input =
            key->port_number * session->identity.lanes * session->identity.rows + key->index;
        if (!key->port->settings.has_switch)
            continue;
        bool down = session->records.down[input];
        events->switches[number] = (struct ik_switch){down, down, (int)key->board};
        session->records.key_of_switch[input] = (int)number;
        session->records.events = events;
    }
    return ICEKEYS_OK;
}

static icekeys_status set_up(icekeys *panel, const struct ik_grid *grid)
{
    struct ik_board *board = panel->engine.boards[0];
    IK_TRY(ik_engine_wait(&panel->engine, has_answered, &board->session, IK_NEVER, &panel->error));
    IK_TRY(ik_board_prepare(board, &panel->error));
    if (!grid->settings.family)
        return ICEKEYS_OK;

    IK_TRY(lay_out(panel, grid));
    IK_TRY(connect_switches(panel));
    IK_TRY(ik_board_prepare(board, &panel->error));
    ik_board_set_debounce(board, grid->settings.debounce_us);
    for (size_t i = 0; i < IK_MAX_PORTS && board->ports[i].keys > 0; i++)
        IK_TRY(adopt(panel, board, &board->ports[i]));
    return ICEKEYS_OK;
}

static icekeys_status open_panel(icekeys *panel, const icekeys_options *options)
{
    struct ik_grid grid = {0};
    if (options->keys)
        IK_TRY(ik_grid_parse(&grid, options->keys, &panel->error));
    if (options->settings && !options->keys)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "settings need keys: name them, as in --keys sb6432:4x4");
    if (options->settings)
        IK_TRY(ik_settings_parse(&grid.settings, options->settings, &panel->error));
    IK_TRY(connect_board(panel, options, &grid));
    panel->engine.skip_idle = options->sim_skip_idle && !options->sim_trace;
    IK_TRY(ik_engine_start(&panel->engine, &panel->error));
    return IK_CALL(panel, set_up(panel, &grid));
}

// Returns the first thing that went wrong: `status`, or else the closing itself.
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

// A program built against a later header may use it here, as long as it sets nothing new.
static icekeys_status take_options(icekeys_options *ours, const icekeys_options *theirs)
{
    if (!theirs || theirs->size < sizeof theirs->size)
        return ik_fail(ik_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "no options: pass a struct whose size member is its sizeof");
    for (size_t i = sizeof *ours; i < theirs->size; i++)
        if (((const uint8_t *)theirs)[i] != 0)
            return ik_fail(ik_thread_error(), ICEKEYS_ERROR_NOT_SUPPORTED,
                           "an option is newer than this libicekeys: install a later release");
    memset(ours, 0, sizeof *ours);
    memcpy(ours, theirs, IK_MIN(theirs->size, sizeof *ours));
    return ICEKEYS_OK;
}

icekeys_status icekeys_open_with(icekeys **panel, const icekeys_options *options)
{
    if (!panel)
        return ik_fail(ik_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "there is nowhere to put the panel: pass the address of a pointer");
    *panel = NULL;
    icekeys_options known;
    IK_TRY(take_options(&known, options));

    icekeys *opened = calloc(1, sizeof *opened);
    if (!opened)
        return ik_fail_memory(ik_thread_error());
    ik_engine_init(&opened->engine);
    icekeys_status status = open_panel(opened, &known);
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

icekeys_status icekeys_close(icekeys *panel)
{
    return panel ? destroy(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT)) : ICEKEYS_OK;
}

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

int icekeys_list(void (*found)(const icekeys_device *device, void *context), void *context)
{
    return ik_ftdi_list(found, context, ik_thread_error());
}

static icekeys_status start_virtual_board(struct ik_usb **usb, const icekeys_options *options,
                                          const struct ik_grid *grid, struct ik_error *error)
{
    const char *arguments[6] = {options->device + strlen(SIM_PREFIX)};
    size_t count = 1;
    char keys[64];
    if (grid->family) {
        snprintf(keys, sizeof keys, "%s:%u", grid->family->name, grid->columns * grid->rows);
        arguments[count++] = "--keys";
        arguments[count++] = keys;
    }
    if (options->sim_trace) {
        arguments[count++] = "--trace";
        arguments[count++] = options->sim_trace;
    }
    return ik_usb_open_sim(usb, arguments, error);
}

static icekeys_status connect_board(icekeys *panel, const icekeys_options *options,
                                    const struct ik_grid *grid)
{
    struct ik_engine *engine = &panel->engine;
    struct ik_usb *usb = NULL;
    if (options->device && strncmp(options->device, SIM_PREFIX, strlen(SIM_PREFIX)) == 0)
        IK_TRY(start_virtual_board(&usb, options, grid, &panel->error));
    else if (options->sim_trace)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "only a virtual board can be traced: add --sim icebreaker");
    else
        IK_TRY(ik_usb_open_ftdi(&usb, options->device, engine->epoch_us, &panel->error));

    icekeys_status status = ik_board_open(&engine->boards[0], usb, &panel->error);
    engine->board_count = engine->boards[0] != NULL;
    return status;
}

static icekeys_status lay_out(icekeys *panel, const struct ik_grid *grid)
{
    struct ik_board *board = panel->engine.boards[0];
    const struct ik_identity *identity = &board->session.identity;
    const struct ik_family *family = grid->family;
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
        IK_TRY(ik_port_init(&board->ports[port], &board->session, port, family,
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
    const struct ik_board *board = argument;
    return board->session.state != IK_GREETING && board->readback_left == 0;
}

// Finds out what the last program left on the board.
static icekeys_status adopt(icekeys *panel, struct ik_board *board, struct ik_port *port)
{
    uint8_t note[IK_NOTE_HEADER];
    bool in_use = board->session.flags >> IK_STATUS_IN_USE & 1;
    if (in_use) {
        ik_board_recall(board, port->note_address, note, sizeof note);
        IK_TRY(ik_engine_wait(&panel->engine, has_answered, board, IK_NEVER, &panel->error));
    }
    ik_port_adopt(port, in_use ? note : NULL);
    return ICEKEYS_OK;
}

static icekeys_status set_up(icekeys *panel, const struct ik_grid *grid)
{
    struct ik_board *board = panel->engine.boards[0];
    IK_TRY(ik_engine_wait(&panel->engine, has_answered, board, IK_NEVER, &panel->error));
    IK_TRY(ik_board_prepare(board, &panel->error));
    if (!grid->family)
        return ICEKEYS_OK;

    IK_TRY(lay_out(panel, grid));
    IK_TRY(ik_board_prepare(board, &panel->error));
    for (size_t i = 0; i < IK_MAX_PORTS && board->ports[i].family; i++)
        IK_TRY(adopt(panel, board, &board->ports[i]));
    return ICEKEYS_OK;
}

static icekeys_status open_panel(icekeys *panel, const icekeys_options *options)
{
    struct ik_grid grid = {NULL, 0, 0};
    if (options->keys)
        IK_TRY(ik_grid_parse(&grid, options->keys, &panel->error));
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

// The public calls for virtual boards.
#include "base/util.h"
#include "lib/api/call.h"
#include "lib/usb/sim_chip.h"

#include <stdlib.h>
#include <string.h>

// The number that icekeys-sim has for the first key of a board's port.
static unsigned first_model(const struct ik_board *board, unsigned port)
{
    unsigned model = board->tile ? IK_SIM_TILE_KEYS * board->tile->ribbon : 0;
    while (port-- > 0)
        model += board->ports[port].keys;
    return model;
}

static icekeys_status find_model(icekeys *panel, int number, struct ik_usb **usb,
                                 unsigned *on_board)
{
    const struct ik_key *key = NULL;
    IK_TRY(ik_find_key(panel, number, &key));
    const struct ik_board *board = panel->engine.boards[key->board];
    *usb = ik_board_chip(board);
    if (!(*usb)->is_virtual)
        return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                       "this needs the keys of a virtual board: use --sim");
    *on_board = first_model(board, key->port_number) + key->index;
    return ICEKEYS_OK;
}

static icekeys_status give_view(icekeys *panel, const struct ik_sim_view *seen, void *result)
{
    icekeys_sim_view view = {
        .width = (int)seen->width,
        .height = (int)seen->height,
        .blanked = seen->blanked,
        .negative = seen->negative,
        .clock_hz = seen->clock_hz,
        .pictures = seen->pictures,
        .first_picture_ns = seen->first_picture_ns,
        .last_picture_ns = seen->last_picture_ns,
        .picture_digest = seen->picture_digest,
        .color_changes = seen->color_changes,
    };
    memcpy(view.dark, seen->dark, sizeof view.dark);
    memcpy(view.upper_color, seen->upper, sizeof view.upper_color);
    memcpy(view.lower_color, seen->lower, sizeof view.lower_color);
    memcpy(view.violation, seen->violation, sizeof view.violation);
    return ik_give_struct(panel, result, &view, sizeof view);
}

static icekeys_status get_view(icekeys *panel, int number, icekeys_sim_view *result)
{
    struct ik_usb *usb = NULL;
    unsigned on_board = 0;
    struct ik_sim_view seen;
    IK_TRY(find_model(panel, number, &usb, &on_board));
    IK_TRY(ik_usb_sim_views(usb, on_board, 1, &seen, &panel->error));
    return give_view(panel, &seen, result);
}

// Gets the views of all keys on the same port as the key `first`, which is the first of them.
static icekeys_status get_series(icekeys *panel, unsigned first, char *results, size_t size,
                                 struct ik_sim_view *seen)
{
    const struct ik_key *keys = panel->keys;
    struct ik_usb *usb = NULL;
    unsigned on_board = 0;
    IK_TRY(find_model(panel, (int)first, &usb, &on_board));
    IK_TRY(ik_usb_sim_views(usb, on_board - keys[first].index, keys[first].port->keys, seen,
                            &panel->error));
    for (unsigned key = first; key < panel->key_count; key++) {
        if (keys[key].port != keys[first].port)
            continue;
        memcpy(results + key * size, &size, sizeof size);
        IK_TRY(give_view(panel, &seen[keys[key].index], results + key * size));
    }
    return ICEKEYS_OK;
}

static icekeys_status get_views(icekeys *panel, icekeys_sim_view *results)
{
    if (!results)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "the views have no room: pass an array");
    struct ik_sim_view *seen = malloc(IK_SIM_LONGEST_SERIES * sizeof *seen);
    icekeys_status status = seen ? ICEKEYS_OK : ik_fail_memory(&panel->error);
    for (unsigned key = 0; key < panel->key_count && status == ICEKEYS_OK; key++)
        if (panel->keys[key].stands_for_port)
            status = get_series(panel, key, (char *)results, results->size, seen);
    free(seen);
    return status;
}

icekeys_status icekeys_sim_get_views(icekeys *panel, icekeys_sim_view *views)
{
    return IK_CALL(panel, get_views(panel, views));
}

icekeys_status icekeys_sim_get_view(icekeys *panel, int key, icekeys_sim_view *view)
{
    return IK_CALL(panel, get_view(panel, key, view));
}

static icekeys_status move_contact(icekeys *panel, int number, struct ik_sim_press press)
{
    struct ik_usb *usb = NULL;
    unsigned on_board = 0;
    IK_TRY(find_model(panel, number, &usb, &on_board));
    if (!panel->keys[number].port->settings.has_switch)
        return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                       "pressing is not supported by key %d: it is a display only", number);
    return ik_usb_sim_press(usb, on_board, &press, &panel->error);
}

icekeys_status icekeys_sim_set_contact(icekeys *panel, int key, bool closed)
{
    const struct ik_sim_press press = {0, closed ? IK_SIM_FOR_EVER_US : 0, IK_SIM_BOUNCE_US};
    return IK_CALL(panel, move_contact(panel, key, press));
}

static icekeys_status add_press(icekeys *panel, const icekeys_sim_press *press)
{
    if (!press || press->length_us == 0)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "the press is NULL, or has no length");
    return move_contact(panel, press->key,
                        (struct ik_sim_press){IK_MIN(press->start_us, IK_SIM_FOR_EVER_US),
                                              IK_MIN(press->length_us, IK_SIM_FOR_EVER_US),
                                              press->bounce_us});
}

icekeys_status icekeys_sim_add_press(icekeys *panel, const icekeys_sim_press *press)
{
    return IK_CALL(panel, add_press(panel, press));
}

static icekeys_status set_plugged(icekeys *panel, int number, bool is_in)
{
    struct ik_board *board = NULL;
    IK_TRY(ik_find_board(panel, number, &board));
    struct ik_usb *usb = ik_board_chip(board);
    bool can_come_back = board->tile || !usb->simulated || panel->is_detached;
    if (!usb->is_virtual || !can_come_back || board->ports[0].keys == 0)
        return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                       "unplugging is not supported by board %s: it needs a virtual one in real "
                       "time, with keys",
                       usb->name);
    struct ik_sim_fault fault = {is_in ? IK_SIM_PLUG_IN : IK_SIM_UNPLUG, first_model(board, 0), 0};
    if (board->tile)
        fault.kind = is_in ? IK_SIM_MEND_TILE : IK_SIM_UNPLUG_TILE;
    return ik_usb_sim_inject(usb, &fault, &panel->error);
}

icekeys_status icekeys_sim_set_plugged(icekeys *panel, int board, bool is_in)
{
    return IK_CALL(panel, set_plugged(panel, board, is_in));
}

static icekeys_status share(icekeys *panel)
{
    struct ik_engine *engine = &panel->engine;
    if (!engine->boards[0]->session.link.usb->is_virtual)
        return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                       "sharing is not supported by this panel: it needs virtual boards");
    ik_set_error(&engine->failure, ICEKEYS_ERROR_IN_USE,
                 "the board has been shared: open it through its socket");
    engine->recovers = false;
    panel->is_detached = true;
    for (unsigned i = 0; i < ik_engine_chip_count(engine); i++)
        IK_TRY(ik_usb_sim_release(ik_engine_chip(engine, i), &panel->error));
    return ICEKEYS_OK;
}

icekeys_status icekeys_sim_share(icekeys *panel)
{
    IK_TRY(icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    return IK_CALL(panel, share(panel));
}

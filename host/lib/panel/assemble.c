#include "lib/panel/assemble.h"

#include "base/board_types.h"
#include "base/util.h"
#include "lib/usb/sim_chip.h"

#include <stdlib.h>
#include <string.h>

static unsigned keys_a_port(const struct ik_identity *board)
{
    return board->data_lines * board->rows;
}

static icekeys_status check_room(icekeys *panel, struct ik_plan *plan)
{
    const struct ik_engine *engine = &panel->engine;
    for (unsigned number = 0; number < engine->board_count; number++) {
        const struct ik_identity *board = &engine->boards[number]->session.identity;
        ik_plan_fill(plan, number, board->ports, keys_a_port(board));
        for (unsigned port = 0; port < IK_MAX_PORTS; port++)
            if (plan->boards[number].ports[port].keys >
                (port < board->ports ? keys_a_port(board) : 0))
                return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                               "port %u of board %u has too many keys: the %s has %u ports of %u",
                               port, number, ik_board_type_name(board->board_type), board->ports,
                               keys_a_port(board));
    }
    if (plan->unwired_keys > 0)
        return ik_fail(
            &panel->error, ICEKEYS_ERROR_ARGUMENT,
            "the grid has %u keys, but the %s drives %u: choose a smaller grid, or more or "
            "larger boards",
            plan->key_count,
            engine->board_count > 1
                ? "set of boards"
                : ik_board_type_name(engine->boards[0]->session.identity.board_type),
            plan->key_count - plan->unwired_keys);
    return ICEKEYS_OK;
}

// Maps the board's switch to the key, so that from now on its changes become events.
static void connect_switch(icekeys *panel, unsigned number)
{
    const struct ik_key *key = &panel->keys[number];
    struct ik_session *session = &panel->engine.boards[key->board]->session;
    unsigned input = key->port_number * keys_a_port(&session->identity) + key->index;
    bool down = session->records.down[input];
    panel->engine.events.switches[number] = (struct ik_switch){down, down, (int)key->board};
    session->records.key_of_switch[input] = (int)number;
    session->records.events = &panel->engine.events;
}

// Checks the family against that of a live panel's keys. Real keys cannot be checked here.
static icekeys_status check_family(icekeys *panel, const struct ik_board *board, unsigned port,
                                   const struct ik_family *family)
{
    const struct ik_usb *chip = ik_board_chip(board);
    if (!chip->is_virtual || chip->simulated)
        return ICEKEYS_OK;
    const struct ik_sim_description *live = ik_usb_sim_description(chip);
    const char *there =
        board->tile ? live->tile_families[board->tile->ribbon] : live->families[port];
    struct ik_settings settings;
    if (!there[0] ||
        ik_settings_init(&settings, there, strlen(there), &panel->error) != ICEKEYS_OK ||
        settings.family == family)
        return ICEKEYS_OK;
    return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                   "the live panel has %s keys, not %s: name those, or start another", there,
                   family->name);
}

static icekeys_status set_up_ports(icekeys *panel, const struct ik_plan *plan,
                                   struct ik_board *board)
{
    const struct ik_board_plan *planned = &plan->boards[board->chip];
    uint32_t debounce_us = 0;
    for (unsigned port = 0; port < (board->tile ? 1 : IK_MAX_PORTS); port++) {
        const struct ik_port_plan *wired =
            board->tile ? &planned->tiles[board->tile->ribbon] : &planned->ports[port];
        if (wired->keys == 0)
            continue;
        IK_TRY(check_family(panel, board, port, wired->settings.family));
        IK_TRY(ik_port_init(&board->ports[port], &board->session, port, &wired->settings,
                            wired->keys, &panel->error));
        debounce_us = IK_MAX(debounce_us, wired->settings.debounce_us);
    }
    IK_TRY(ik_board_prepare(board, &panel->error));
    if (debounce_us > 0)
        ik_board_set_debounce(board, debounce_us);
    return ICEKEYS_OK;
}

// Adds the panel's next key. `key` gives its wiring.
static void add_key(icekeys *panel, const struct ik_plan *plan, struct ik_key key)
{
    key.port = &panel->engine.boards[key.board]->ports[key.port_number];
    key.place = plan->places[panel->key_count];
    const struct ik_family *family = key.port->settings.family;
    bool on_its_side = key.place.rotation % 180 != 0;
    key.area = (struct ik_rectangle){0, 0, on_its_side ? family->height : family->width,
                                     on_its_side ? family->width : family->height};
    panel->keys[panel->key_count] = key;
    if (key.port->settings.has_switch)
        connect_switch(panel, panel->key_count);
    panel->key_count++;
}

static void add_keys_of_ports(icekeys *panel, const struct ik_plan *plan)
{
    for (unsigned board = 0; board < panel->engine.board_count; board++)
        for (unsigned port = 0; port < IK_MAX_PORTS; port++)
            for (unsigned index = 0; index < plan->boards[board].ports[port].keys; index++)
                add_key(panel, plan,
                        (struct ik_key){.board = board,
                                        .port_number = port,
                                        .index = index,
                                        .stands_for_port = index == 0});
}

static void add_keys_of_tiles(icekeys *panel, const struct ik_plan *plan)
{
    bool has_key[IK_MAX_BOARDS] = {false};
    while (panel->key_count < plan->key_count) {
        const struct ik_place *place = &plan->places[panel->key_count];
        unsigned board =
            panel->engine.scheduler.heads[place->head].head->tiles[place->ribbon]->board;
        add_key(panel, plan,
                (struct ik_key){
                    .board = board, .index = place->position, .stands_for_port = !has_key[board]});
        has_key[board] = true;
    }
}

// Every cell of the grid is as large as the largest key, and a smaller key sits in its middle.
static void place_keys(icekeys *panel, unsigned gap_x, unsigned gap_y)
{
    unsigned cell_width = 0, cell_height = 0;
    for (struct ik_key *key = panel->keys; key < panel->keys + panel->key_count; key++) {
        cell_width = IK_MAX(cell_width, key->area.width);
        cell_height = IK_MAX(cell_height, key->area.height);
        panel->columns = IK_MAX(panel->columns, key->place.column + 1);
        panel->rows = IK_MAX(panel->rows, key->place.row + 1);
    }
    for (struct ik_key *key = panel->keys; key < panel->keys + panel->key_count; key++) {
        key->area.x = key->place.column * (cell_width + gap_x) + (cell_width - key->area.width) / 2;
        key->area.y = key->place.row * (cell_height + gap_y) + (cell_height - key->area.height) / 2;
    }
    panel->width = panel->columns * (cell_width + gap_x) - gap_x;
    panel->height = panel->rows * (cell_height + gap_y) - gap_y;
}

icekeys_status ik_assemble(icekeys *panel, struct ik_plan *plan)
{
    if (!plan->has_tiles)
        IK_TRY(check_room(panel, plan));
    IK_TRY(ik_events_init(&panel->engine.events, plan->key_count, &panel->error));
    panel->keys = calloc(plan->key_count + 1, sizeof panel->keys[0]);
    if (!panel->keys)
        return ik_fail_memory(&panel->error);
    for (unsigned number = 0; number < panel->engine.board_count; number++)
        IK_TRY(set_up_ports(panel, plan, panel->engine.boards[number]));
    if (plan->has_tiles)
        add_keys_of_tiles(panel, plan);
    else
        add_keys_of_ports(panel, plan);
    if (panel->key_count > 0)
        place_keys(panel, plan->gap_x, plan->gap_y);
    return ICEKEYS_OK;
}

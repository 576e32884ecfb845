// The public calls that build a layout.
#include "base/util.h"
#include "lib/api/call.h"
#include "lib/panel/plan.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FARTHEST_PLACE = 255 };

#define refuse(...) ik_fail(ik_thread_error(), ICEKEYS_ERROR_ARGUMENT, __VA_ARGS__)

icekeys_layout *icekeys_layout_new(void)
{
    return calloc(1, sizeof(icekeys_layout));
}

void icekeys_layout_free(icekeys_layout *layout)
{
    free(layout);
}

static icekeys_status parse_settings(struct ik_settings *parsed, const char *family,
                                     const char *settings)
{
    IK_TRY(ik_settings_init(parsed, family, strlen(family), ik_thread_error()));
    parsed->raises_clock = true;
    return settings ? ik_settings_parse(parsed, settings, ik_thread_error()) : ICEKEYS_OK;
}

#define refuse_mixture() refuse("heads and other boards cannot make one panel: open them as two")

icekeys_status icekeys_layout_add_port(icekeys_layout *layout, int board, int port,
                                       const char *family, const char *settings)
{
    if (!layout || !family)
        return refuse("the layout or the family is NULL");
    if (layout->plan.has_tiles)
        return refuse_mixture();
    if (board < 0 || board >= IK_MAX_CHIPS || port < 0 || port >= IK_MAX_PORTS)
        return refuse("there is no port %d on board %d: a panel has at most %d boards of %d ports",
                      port, board, IK_MAX_CHIPS, IK_MAX_PORTS);
    int position = board * IK_MAX_PORTS + port;
    if (layout->last_port && position <= layout->last_position)
        return refuse("port %d of board %d comes out of order or twice: list ports upwards", port,
                      board);

    struct ik_settings parsed;
    IK_TRY(parse_settings(&parsed, family, settings));
    layout->last_port = &layout->plan.boards[board].ports[port];
    layout->last_port->settings = parsed;
    layout->last_position = position;
    layout->last_board = board;
    return ICEKEYS_OK;
}

static icekeys_status add_place(struct ik_plan *plan, int column, int row, int rotation,
                                const char *name)
{
    struct ik_place place = {
        .column = (unsigned)column, .row = (unsigned)row, .rotation = (unsigned)rotation};
    name = name ? name : "";
    if (place.column > FARTHEST_PLACE || place.row > FARTHEST_PLACE)
        return refuse("the place %d,%d is out of range: give 0 to %d", column, row, FARTHEST_PLACE);
    if (place.rotation > 270 || rotation % 90 != 0)
        return refuse("a rotation of %d is not possible: give 0, 90, 180 or 270", rotation);
    if (strlen(name) >= sizeof place.name || strchr(name, ',') ||
        (name[0] >= '0' && name[0] <= '9'))
        return refuse(
            "\"%s\" cannot name a key: use at most 63 bytes, no comma, and no digit first", name);

    for (unsigned key = 0; key < plan->key_count; key++) {
        const struct ik_place *other = &plan->places[key];
        if (other->column == place.column && other->row == place.row)
            return refuse("key %u is at %d,%d already: move one of the two", key, column, row);
        if (name[0] && strcasecmp(other->name, name) == 0)
            return refuse("key %u is called \"%s\" already: rename one of the two", key, name);
    }
    snprintf(place.name, sizeof place.name, "%s", name);
    plan->places[plan->key_count++] = place;
    return ICEKEYS_OK;
}

icekeys_status icekeys_layout_add_key(icekeys_layout *layout, int column, int row, int rotation,
                                      const char *name)
{
    if (!layout || !layout->last_port)
        return refuse("a key needs a port: add one first");
    if (layout->last_port->keys == IK_MAX_PORT_KEYS || layout->plan.key_count == IK_MAX_KEYS)
        return refuse("too many keys: a port has at most %d, and a panel %d", IK_MAX_PORT_KEYS,
                      IK_MAX_KEYS);
    IK_TRY(add_place(&layout->plan, column, row, rotation, name));
    layout->last_port->keys++;
    return ICEKEYS_OK;
}

static icekeys_status find_tile(icekeys_layout *layout, int head, int ribbon,
                                struct ik_port_plan **tile)
{
    if (!layout)
        return refuse("the layout is NULL");
    if (head < 0 || head >= IK_MAX_CHIPS || ribbon < 0 || ribbon >= IK_HEAD_TILES)
        return refuse(
            "there is no ribbon %d on head %d: a panel has at most %d heads of %d ribbons", ribbon,
            head, IK_MAX_CHIPS, IK_HEAD_TILES);
    *tile = &layout->plan.boards[head].tiles[ribbon];
    return ICEKEYS_OK;
}

icekeys_status icekeys_layout_add_tile(icekeys_layout *layout, int head, int ribbon,
                                       const char *family, const char *settings)
{
    struct ik_port_plan *tile = NULL;
    IK_TRY(find_tile(layout, head, ribbon, &tile));
    if (!family)
        return refuse("the family is NULL");
    if (layout->last_port)
        return refuse_mixture();
    if (tile->keys > 0)
        return refuse("ribbon %d of head %d has a tile already: give this one another", ribbon,
                      head);

    struct ik_settings parsed;
    IK_TRY(parse_settings(&parsed, family, settings));
    *tile = (struct ik_port_plan){parsed, IK_TILE_KEYS};
    layout->plan.has_tiles = true;
    layout->last_board = IK_MAX(layout->last_board, head);
    return ICEKEYS_OK;
}

icekeys_status icekeys_layout_add_tile_key(icekeys_layout *layout, int head, int ribbon,
                                           int position, int column, int row, int rotation,
                                           const char *name)
{
    struct ik_port_plan *tile = NULL;
    IK_TRY(find_tile(layout, head, ribbon, &tile));
    struct ik_plan *plan = &layout->plan;
    if (tile->keys == 0)
        return refuse("ribbon %d of head %d has no tile: add one first", ribbon, head);
    if (position < 0 || position >= IK_TILE_KEYS)
        return refuse("a tile has no position %d: give 0 to %d", position, IK_TILE_KEYS - 1);
    for (unsigned key = 0; key < plan->key_count; key++) {
        const struct ik_place *other = &plan->places[key];
        if ((int)other->head == head && (int)other->ribbon == ribbon &&
            (int)other->position == position)
            return refuse("key %u has position %d of that tile already: give another", key,
                          position);
    }

    IK_TRY(add_place(plan, column, row, rotation, name));
    struct ik_place *place = &plan->places[plan->key_count - 1];
    place->head = (unsigned)head;
    place->ribbon = (unsigned)ribbon;
    place->position = (unsigned)position;
    return ICEKEYS_OK;
}

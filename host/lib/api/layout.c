// The public calls that build a layout.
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

icekeys_status icekeys_layout_add_port(icekeys_layout *layout, int board, int port,
                                       const char *family, const char *settings)
{
    if (!layout || !family)
        return refuse("the layout or the family is NULL");
    if (board < 0 || board >= IK_MAX_BOARDS || port < 0 || port >= IK_MAX_PORTS)
        return refuse("there is no port %d on board %d: a panel has at most %d boards of %d ports",
                      port, board, IK_MAX_BOARDS, IK_MAX_PORTS);
    int position = board * IK_MAX_PORTS + port;
    if (layout->last_port && position <= layout->last_position)
        return refuse("port %d of board %d comes out of order or twice: list ports upwards", port,
                      board);

    struct ik_settings parsed;
    IK_TRY(ik_settings_init(&parsed, family, strlen(family), ik_thread_error()));
    parsed.raises_clock = true;
    if (settings)
        IK_TRY(ik_settings_parse(&parsed, settings, ik_thread_error()));
    layout->last_port = &layout->plan.boards[board].ports[port];
    layout->last_port->settings = parsed;
    layout->last_position = position;
    return ICEKEYS_OK;
}

icekeys_status icekeys_layout_add_key(icekeys_layout *layout, int column, int row, int rotation,
                                      const char *name)
{
    if (!layout || !layout->last_port)
        return refuse("a key needs a port: add one first");
    struct ik_plan *plan = &layout->plan;
    struct ik_place place = {(unsigned)column, (unsigned)row, (unsigned)rotation, ""};
    name = name ? name : "";
    if (layout->last_port->keys == IK_MAX_PORT_KEYS || plan->key_count == IK_MAX_KEYS)
        return refuse("too many keys: a port has at most %d, and a panel %d", IK_MAX_PORT_KEYS,
                      IK_MAX_KEYS);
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
    layout->last_port->keys++;
    return ICEKEYS_OK;
}

#include "lib/panel/tiling.h"

#include "base/util.h"

unsigned ik_plan_ribbons(const struct ik_board_plan *head)
{
    unsigned ribbons = 0;
    for (unsigned ribbon = 0; ribbon < IK_HEAD_TILES; ribbon++)
        ribbons |= (unsigned)(head->tiles[ribbon].keys > 0) << ribbon;
    return ribbons;
}

bool ik_plan_has_slow_ribbons(const struct ik_plan *plan, const struct ik_board_plan *head)
{
    bool is_slow = plan->grid_settings.slow_ribbon;
    for (unsigned ribbon = 0; ribbon < IK_HEAD_TILES; ribbon++)
        is_slow |= head->tiles[ribbon].settings.slow_ribbon;
    return is_slow;
}

// Where the grid does not fill a tile, that tile's other keys stay blank.
static icekeys_status tile_grid(struct ik_plan *plan, struct ik_error *error)
{
    unsigned across = IK_DIVIDE_UP(plan->grid_columns, IK_TILE_SIDE);
    unsigned tiles = across * IK_DIVIDE_UP(plan->key_count / plan->grid_columns, IK_TILE_SIDE);
    unsigned heads = IK_DIVIDE_UP(tiles, IK_HEAD_TILES);
    if (heads > IK_MAX_CHIPS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the grid needs %u tiles, but a panel has at most %d: choose a smaller grid",
                       tiles, IK_MAX_BOARDS);
    if (heads != plan->board_count)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the grid's %u tile%s %u head%s, not %u: name that many, or place the tiles "
                       "with a panel file",
                       tiles, tiles == 1 ? " needs" : "s need", heads, heads == 1 ? "" : "s",
                       plan->board_count);

    for (struct ik_place *place = plan->places; place < plan->places + plan->key_count; place++) {
        unsigned tile = place->row / IK_TILE_SIDE * across + place->column / IK_TILE_SIDE;
        place->head = tile / IK_HEAD_TILES;
        place->ribbon = tile % IK_HEAD_TILES;
        place->position = place->row % IK_TILE_SIDE * IK_TILE_SIDE + place->column % IK_TILE_SIDE;
        plan->boards[place->head].tiles[place->ribbon] =
            (struct ik_port_plan){plan->grid_settings, IK_TILE_KEYS};
    }
    plan->unwired_keys = 0;
    return ICEKEYS_OK;
}

static icekeys_status lay_tiles(struct ik_plan *plan, struct ik_error *error)
{
    if (plan->unwired_keys > 0)
        IK_TRY(tile_grid(plan, error));
    for (unsigned head = 0; head < plan->board_count; head++) {
        if (ik_plan_keys_on(&plan->boards[head]) > 0)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "board %u is a head, which has tiles instead of ports: describe those, "
                           "as in [tile 0]",
                           head);
        if (plan->key_count > 0 && ik_plan_ribbons(&plan->boards[head]) == 0)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "head %u has no tiles: give it one, or leave it out", head);
    }
    plan->has_tiles = true;
    return ICEKEYS_OK;
}

icekeys_status ik_plan_admit(struct ik_plan *plan, unsigned number, bool is_head,
                             struct ik_error *error)
{
    if (number == 0 && is_head)
        return lay_tiles(plan, error);
    if (is_head == plan->has_tiles)
        return ICEKEYS_OK;
    if (number == 0)
        return ik_fail(
            error, ICEKEYS_ERROR_ARGUMENT,
            "the panel has tiles, but its board is no head: name a head, as in --sim head");
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                   "heads and other boards cannot make one panel: open them as two");
}

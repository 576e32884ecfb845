#include "base/board_types.h"

#include "base/util.h"
#include "generated/protocol.h"

#include <strings.h>

const unsigned ik_protocol_version = IK_PROTOCOL_VERSION, ik_gateware_version = IK_GATEWARE_VERSION;

static const struct ik_board_type TYPES[] = {
    {"icebreaker", IK_BOARD_ICEBREAKER, 1, 16},
    {"icebreaker-wall", IK_BOARD_ICEBREAKER_WALL, 1, 256},
    {"hx8k", IK_BOARD_HX8K, 3, 8},
    {"head", IK_BOARD_HEAD, 0, 0},
};

icekeys_status ik_board_type_named(const struct ik_board_type **type, const char *name,
                                   struct ik_error *error)
{
    for (*type = TYPES; *type < TYPES + IK_COUNT(TYPES); ++*type)
        if (strcasecmp((*type)->name, name) == 0)
            return ICEKEYS_OK;
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                   "unknown board \"%s\": choose from icebreaker, icebreaker-wall, hx8k, head",
                   name);
}

const char *ik_board_type_name(unsigned id)
{
    for (size_t i = 0; i < IK_COUNT(TYPES); i++)
        if (TYPES[i].id == id)
            return TYPES[i].name;
    return id == IK_BOARD_TILE ? "tile" : "custom";
}

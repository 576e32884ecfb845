#include "lib/panel/plan.h"

#include "base/util.h"
#include "lib/usb/sim_client.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Far more than any boards hold, and small enough that a product cannot overflow.
enum { LARGEST_COUNT = 9999 };

// Returns what follows the number, or NULL.
static const char *parse_count(const char *text, unsigned *count)
{
    for (*count = 0; *text >= '0' && *text <= '9' && *count <= LARGEST_COUNT; text++)
        *count = 10 * *count + (unsigned)(*text - '0');
    return *count >= 1 && *count <= LARGEST_COUNT ? text : NULL;
}

static const char *after_prefix(const char *text, enum ik_device_kind *kind)
{
    static const char *const prefixes[] = {[IK_VIRTUAL] = "sim:", [IK_ON_SOCKET] = "unix:"};
    for (*kind = IK_ON_SOCKET; *kind != IK_ON_USB; --*kind)
        if (strncmp(text, prefixes[*kind], strlen(prefixes[*kind])) == 0)
            return text + strlen(prefixes[*kind]);
    return text;
}

static icekeys_status add_boards(struct ik_plan *plan, enum ik_device_kind kind, const char *text,
                                 size_t length, struct ik_error *error)
{
    struct ik_board_plan board = {.kind = kind};
    if (length == 0 || length >= sizeof board.name)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "a board's name is empty or too long: see \"icekeys list\"");
    memcpy(board.name, text, length);

    unsigned count = 1;
    char *colon = kind == IK_VIRTUAL ? strchr(board.name, ':') : NULL;
    const char *rest = colon ? parse_count(colon + 1, &count) : "";
    if (!rest || *rest || plan->board_count + count > IK_MAX_CHIPS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" does not make 1 to %d boards in all: write as in icebreaker-wall:4",
                       board.name, IK_MAX_CHIPS);
    if (colon)
        *colon = '\0';
    for (; count > 0; count--, plan->board_count++) {
        plan->boards[plan->board_count].kind = kind;
        memcpy(plan->boards[plan->board_count].name, board.name, sizeof board.name);
    }
    return ICEKEYS_OK;
}

icekeys_status ik_plan_devices(struct ik_plan *plan, const char *devices, struct ik_error *error)
{
    const char *preset = secure_getenv("ICEKEYS_DEVICE");
    if (!devices && preset && preset[0])
        devices = preset;
    if (!devices) {
        plan->board_count = 1;
        return ICEKEYS_OK;
    }
    if (strcmp(devices, "unix:") == 0) {
        plan->board_count = 1;
        plan->boards[0].kind = IK_ON_SOCKET;
        ik_sim_shared_path(plan->boards[0].name, sizeof plan->boards[0].name);
        return ICEKEYS_OK;
    }
    enum ik_device_kind kind = IK_ON_USB;
    for (const char *text = after_prefix(devices, &kind);; text++) {
        size_t length = strcspn(text, ",");
        IK_TRY(add_boards(plan, kind, text, length, error));
        text += length;
        if (!*text)
            return ICEKEYS_OK;
    }
}

icekeys_status ik_plan_grid(struct ik_plan *plan, const char *keys, const char *settings,
                            struct ik_error *error)
{
    if (!keys && settings)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "settings need keys: name them, as in --keys sb6432:4x4");
    if (!keys)
        return ICEKEYS_OK;

    unsigned columns = 0, rows = 0;
    size_t name_length = strcspn(keys, ":");
    IK_TRY(ik_settings_init(&plan->grid_settings, keys, name_length, error));
    const char *rest = keys[name_length] ? parse_count(keys + name_length + 1, &columns) : NULL;
    rest = rest && (*rest == 'x' || *rest == 'X') ? parse_count(rest + 1, &rows) : NULL;
    if (!rest || *rest)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is not a grid of keys: write FAMILY:COLSxROWS, as in %s:4x4", keys,
                       plan->grid_settings.family->name);

    plan->grid_columns = columns;
    plan->key_count = plan->unwired_keys = columns * rows;
    for (unsigned key = 0; key < IK_MIN(plan->key_count, IK_MAX_KEYS); key++)
        plan->places[key] = (struct ik_place){.column = key % columns, .row = key / columns};
    return settings ? ik_settings_parse(&plan->grid_settings, settings, error) : ICEKEYS_OK;
}

void ik_plan_fill(struct ik_plan *plan, unsigned board, unsigned ports, unsigned keys_a_port)
{
    if (ik_plan_keys_on(&plan->boards[board]) > 0)
        return;
    for (unsigned port = 0; port < ports && plan->unwired_keys > 0; port++) {
        unsigned keys = IK_MIN(plan->unwired_keys, keys_a_port);
        plan->boards[board].ports[port] = (struct ik_port_plan){plan->grid_settings, keys};
        plan->unwired_keys -= keys;
    }
}

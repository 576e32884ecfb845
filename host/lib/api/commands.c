// The public calls that send commands to the keys without staging them, and read the keys' IDs.
#include "lib/api/call.h"
#include "lib/family/e3_commands.h"

#include <string.h>

struct command {
    const char *name;
    unsigned features;
    const uint8_t *bytes;
    size_t count;
};

static icekeys_status check(icekeys *panel, const struct ik_key *key, bool alone,
                            const struct command *command, struct ik_raw *raw)
{
    const struct ik_port *port = key->port;
    const struct ik_settings *settings = &port->settings;
    raw->count = 0;
    raw->needs_all_keys = false;
    IK_TRY(ik_settings_require(settings, command->features, command->name, &panel->error));
    IK_TRY(settings->family->check_raw(settings, &port->slot, command->bytes, command->count, raw,
                                       &panel->error));
    if (alone && port->keys > 1 && raw->needs_all_keys)
        return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                       "the 8-bit write is not supported for one key, as the others would sit idle "
                       "under its clock: use command 40");
    return ICEKEYS_OK;
}

// For ICEKEYS_ALL_KEYS, each port's first key stands for the port.
static icekeys_status send(icekeys *panel, int number, const struct command *command)
{
    struct ik_key_range keys;
    struct ik_raw raw;
    bool alone = number != ICEKEYS_ALL_KEYS;
    IK_TRY(ik_find_keys(panel, number, &keys));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        if (alone || key->stands_for_port)
            IK_TRY(check(panel, key, alone, command, &raw));

    const struct ik_board *lost = NULL; // The other boards still get the command.
    for (const struct ik_key *key = keys.first; key < keys.end; key++) {
        if (!alone && !key->stands_for_port)
            continue;
        IK_TRY(ik_wait_for_room(panel, ICEKEYS_NO_TIMEOUT));
        if (panel->engine.boards[key->board]->lost) {
            lost = lost ? lost : panel->engine.boards[key->board];
            continue;
        }
        IK_TRY(check(panel, key, alone, command, &raw));
        ik_board_send_raw(panel->engine.boards[key->board], ++panel->engine.commits,
                          key->port_number, alone ? (int)key->index : ICEKEYS_ALL_KEYS, &raw);
        if (command->features & IK_HAS_RESET)
            ik_port_forget_keys(key->port);
        ik_engine_wake(&panel->engine);
    }
    if (lost)
        panel->error = lost->loss;
    return lost ? lost->loss.status : ICEKEYS_OK;
}

icekeys_status icekeys_send_noop(icekeys *panel, int key)
{
    static const uint8_t bytes[] = {E3_EXTENDED, E3_NOOP};
    const struct command noop = {"NOOP", IK_HAS_ENHANCED_SET, bytes, sizeof bytes};
    return IK_CALL(panel, send(panel, key, &noop));
}

static icekeys_status send_display_param(icekeys *panel, int key, uint8_t value)
{
    const uint8_t bytes[] = {E3_EXTENDED, E3_SET_DISPLAY_PARAM, value};
    if (value > 0x1F)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "display parameter %u is out of range: give 0 to 31", value);
    return send(panel, key,
                &(struct command){"SetDisplayParam", IK_HAS_ENHANCED_SET | IK_HAS_DISPLAY_PARAM,
                                  bytes, sizeof bytes});
}

icekeys_status icekeys_send_display_param(icekeys *panel, int key, uint8_t value)
{
    return IK_CALL(panel, send_display_param(panel, key, value));
}

icekeys_status icekeys_send_reset(icekeys *panel, int key)
{
    static const uint8_t bytes[] = {0x5E, 0x03};
    const struct command reset = {"reset", IK_HAS_RESET, bytes, sizeof bytes};
    return IK_CALL(panel, send(panel, key, &reset));
}

static icekeys_status send_raw(icekeys *panel, int key, const uint8_t *bytes, size_t count)
{
    if (!bytes || count == 0 || count > ICEKEYS_MAX_RAW_BYTES)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "%zu raw bytes are out of range: give 1 to %d", bytes ? count : 0,
                       ICEKEYS_MAX_RAW_BYTES);
    return send(panel, key, &(struct command){"", 0, bytes, count});
}

icekeys_status icekeys_send_raw(icekeys *panel, int key, const uint8_t *bytes, size_t count)
{
    return IK_CALL(panel, send_raw(panel, key, bytes, count));
}

static icekeys_status ask_key(icekeys *panel, const struct ik_key *key, bool serial, char *text)
{
    struct ik_board *board = panel->engine.boards[key->board];
    struct ik_reply reply;
    IK_TRY(ik_wait_for_answer(panel, board));
    ik_board_read_key(board, ++panel->engine.commits, key->port_number, key->index, serial, &reply);
    IK_TRY(ik_wait_for_answer(panel, board));
    ik_reply_text(&reply, serial ? "SN" : "",
                  serial ? "0123456789" : "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-", text);
    return ICEKEYS_OK;
}

static icekeys_status read_id(icekeys *panel, int number, icekeys_key_id *result)
{
    const struct ik_key *key = NULL;
    icekeys_key_id id = {0};
    IK_TRY(ik_find_key(panel, number, &key));
    IK_TRY(ik_give_struct(panel, result, &id, sizeof id));
    const struct ik_settings *settings = &key->port->settings;
    const struct ik_session *session = &panel->engine.boards[key->board]->session;
    IK_TRY(ik_settings_require(settings, IK_HAS_E3_COMMANDS, "reading IDs", &panel->error));
    IK_TRY(ik_require_board(panel, panel->engine.boards[key->board]));
    if (!((session->identity.read_jumpers & ~session->identity.clock_jumpers) >> key->port_number &
          1))
        return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_SUPPORTED,
                       "reading IDs is not supported by the wiring of board %s: connect the "
                       "translators' direction, fit the read jumper and open the clock jumper",
                       session->link.usb->name);

    IK_TRY(ask_key(panel, key, false, id.id));
    if (id.id[0])
        IK_TRY(ask_key(panel, key, true, id.serial));
    id.wrong_family = id.id[0] && strcasecmp(id.id, settings->family->name) != 0;
    return ik_give_struct(panel, result, &id, sizeof id);
}

icekeys_status icekeys_read_id(icekeys *panel, int key, icekeys_key_id *id)
{
    return IK_CALL(panel, read_id(panel, key, id));
}

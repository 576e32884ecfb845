// The public calls that read what is staged, and that begin and discard a batch.
#include "lib/api/call.h"
#include "lib/port/batch_undo.h"

#include <string.h>

// Saves what is staged on each port that has keys, or restores it. Returns false if memory ran out.
static bool save_or_restore_ports(icekeys *panel, bool restores)
{
    for (unsigned number = 0; number < panel->engine.board_count; number++) {
        struct ik_board *board = panel->engine.boards[number];
        for (size_t i = 0; i < IK_MAX_PORTS; i++) {
            if (board->ports[i].keys == 0)
                continue;
            board->batch_undo[i] =
                board->batch_undo[i] ? board->batch_undo[i] : ik_batch_undo_new(&board->ports[i]);
            if (!board->batch_undo[i])
                return false;
            if (restores)
                ik_batch_undo_restore(board->batch_undo[i], &board->ports[i]);
            else
                ik_batch_undo_save(board->batch_undo[i], &board->ports[i]);
        }
    }
    return true;
}

static icekeys_status begin(icekeys *panel)
{
    if (panel->engine.in_batch)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "a batch has been begun already: commit or discard it first");
    panel->engine.in_batch = save_or_restore_ports(panel, false);
    return panel->engine.in_batch ? ICEKEYS_OK : ik_fail_memory(&panel->error);
}

icekeys_status icekeys_begin(icekeys *panel)
{
    return IK_CALL(panel, begin(panel));
}

static icekeys_status discard(icekeys *panel)
{
    if (!panel->engine.in_batch)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no batch to discard: begin one first");
    save_or_restore_ports(panel, true);
    panel->engine.in_batch = false;
    return ICEKEYS_OK;
}

icekeys_status icekeys_discard(icekeys *panel)
{
    return IK_CALL(panel, discard(panel));
}

static icekeys_status get_light(icekeys *panel, int number, icekeys_light *result)
{
    const struct ik_key *key = NULL;
    IK_TRY(ik_find_key(panel, number, &key));
    const struct ik_light *asked = &key->port->lights.asked[key->index];
    const unsigned all_modes =
        ICEKEYS_MODE_DISPLAY | ICEKEYS_MODE_BACKLIGHT | ICEKEYS_MODE_POSITIVE;
    icekeys_light light = {.brightness = (int)key->port->lights.brightness,
                           .modes = ~(unsigned)(asked->group_and_modes / IK_GROUPS) & all_modes};
    memcpy(light.upper, asked->upper, sizeof light.upper);
    memcpy(light.lower, asked->lower, sizeof light.lower);
    return ik_give_struct(panel, result, &light, sizeof light);
}

icekeys_status icekeys_get_light(icekeys *panel, int key, icekeys_light *light)
{
    return IK_CALL(panel, get_light(panel, key, light));
}

static icekeys_status get_picture(icekeys *panel, int number, uint8_t *bits, size_t stride)
{
    const struct ik_key *key = NULL;
    IK_TRY(ik_find_key(panel, number, &key));
    IK_TRY(ik_check_picture(panel, bits, stride, key->area.width));
    IK_TRY(ik_know_picture(panel, key));
    struct ik_key_bitmap bitmap;
    ik_port_get_picture(key->port, key->index, &bitmap);
    for (unsigned y = 0; y < key->area.height; y++) {
        uint8_t *row = memset(bits + y * stride, 0, (key->area.width + 7) / 8);
        for (unsigned x = 0; x < key->area.width; x++) {
            struct ik_rectangle on_key =
                ik_turn_back((struct ik_rectangle){x, y, 1, 1}, key->area.width, key->area.height,
                             key->place.rotation);
            row[x / 8] |= (uint8_t)((bitmap.rows[on_key.y] >> (63 - on_key.x) & 1) << (7 - x % 8));
        }
    }
    return ICEKEYS_OK;
}

icekeys_status icekeys_get_picture(icekeys *panel, int key, uint8_t *bits, size_t stride)
{
    return IK_CALL(panel, get_picture(panel, key, bits, stride));
}

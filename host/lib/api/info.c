// The public calls that describe a panel, its boards, its keys and its statistics.
#include "base/board_types.h"
#include "base/util.h"
#include "lib/api/call.h"
#include "lib/usb/sim_chip.h"

#include <string.h>

static icekeys_status get_info(icekeys *panel, icekeys_info *result)
{
    const icekeys_info info = {
        .boards = (int)panel->engine.board_count,
        .keys = (int)panel->key_count,
        .columns = (int)panel->columns,
        .rows = (int)panel->rows,
        .width = (int)panel->width,
        .height = (int)panel->height,
        .simulated = panel->engine.simulated,
    };
    return ik_give_struct(panel, result, &info, sizeof info);
}

icekeys_status icekeys_get_info(icekeys *panel, icekeys_info *info)
{
    return IK_CALL(panel, get_info(panel, info));
}

static icekeys_status get_board_info(icekeys *panel, int number, icekeys_board_info *result)
{
    struct ik_board *board = NULL;
    IK_TRY(ik_find_board(panel, number, &board));
    const struct ik_session *session = &board->session;
    const icekeys_board_info info = {
        .type = ik_board_type_name(session->identity.board_type),
        .device = session->link.usb->name,
        .protocol_version = (int)session->identity.protocol_version,
        .gateware_version = (int)session->identity.gateware_version,
        .ports = (int)session->identity.ports,
        .keys_a_port = (int)(session->identity.data_lines * session->identity.rows),
        .link_bytes_a_second = ik_session_bytes_a_second(session),
        .clock_jumpers = session->identity.clock_jumpers,
        .read_jumpers = session->identity.read_jumpers,
        .command_bytes = session->stream.total_bytes,
        .editing_us =
            ik_board_stores_nibbles(board)
                ? session->stream.total_clocks / IK_MAX(session->identity.clock_hz / 1000000, 1)
                : 0,
        .is_virtual = session->link.usb->is_virtual,
        .is_behavioural = session->link.usb->is_virtual &&
                          ik_usb_sim_description(ik_board_chip(board))->behavioural,
        .is_lost = board->lost,
        .usb_bus = session->link.usb->bus,
        .time_us = panel->engine.simulated
                       ? session->clock.time_us
                       : ik_board_clock_estimate(&session->clock, ik_engine_now(&panel->engine)),
        .lanes = (int)ik_session_lanes(session),
        .second_lane_hindrance =
            session->link.clocked_by_host ? ik_second_lane_why_unused(&session->second_lane) : NULL,
        .is_tile = board->tile != NULL,
        .head = board->tile ? (int)board->chip : 0,
        .ribbon = board->tile ? (int)board->tile->ribbon : 0,
    };
    return ik_give_struct(panel, result, &info, sizeof info);
}

icekeys_status icekeys_get_board_info(icekeys *panel, int board, icekeys_board_info *info)
{
    return IK_CALL(panel, get_board_info(panel, board, info));
}

static icekeys_status get_key_info(icekeys *panel, int number, icekeys_key_info *result)
{
    const struct ik_key *key = NULL;
    IK_TRY(ik_find_key(panel, number, &key));
    const struct ik_settings *settings = &key->port->settings;
    const struct ik_identity *board = &panel->engine.boards[key->board]->session.identity;
    const double pixel_mm[2] = {settings->family->pixel_width_mm,
                                settings->family->pixel_height_mm};
    bool on_its_side = key->place.rotation % 180 != 0;
    const icekeys_key_info info = {
        .family = settings->family->name,
        .board = (int)key->board,
        .port = (int)key->port_number,
        .column = (int)key->place.column,
        .row = (int)key->place.row,
        .rotation = (int)key->place.rotation,
        .name = key->place.name,
        .fresh = !key->port->buffers_valid,
        .x = (int)key->area.x,
        .y = (int)key->area.y,
        .width = (int)key->area.width,
        .height = (int)key->area.height,
        .clock_hz = ik_slot_hz(&key->port->slot),
        .wanted_clock_hz = settings->clock_hz,
        .picture = key->port->picture_cost,
        .color = key->port->color_cost,
        .has_switch = settings->has_switch,
        .has_id = ik_settings_have(settings, IK_HAS_E3_COMMANDS),
        .has_modes = ik_settings_have(settings, IK_HAS_ENHANCED_SET),
        .has_positive_mode = ik_settings_have(settings, IK_HAS_POSITIVE_MODE),
        .has_split_color =
            ik_settings_have(settings, IK_HAS_SPLIT_COLOR) && !settings->six_bit_color,
        .has_display_param = ik_settings_have(settings, IK_HAS_ENHANCED_SET | IK_HAS_DISPLAY_PARAM),
        .has_reset = ik_settings_have(settings, IK_HAS_RESET),
        .needs_clock_jumper = settings->family->framed,
        .clock_jumper = board->clock_jumpers >> key->port_number & 1,
        .read_jumper = board->read_jumpers >> key->port_number & 1,
        .pixel_width_mm = pixel_mm[on_its_side],
        .pixel_height_mm = pixel_mm[!on_its_side],
    };
    return ik_give_struct(panel, result, &info, sizeof info);
}

icekeys_status icekeys_get_key_info(icekeys *panel, int key, icekeys_key_info *info)
{
    return IK_CALL(panel, get_key_info(panel, key, info));
}

static icekeys_status get_stats(icekeys *panel, icekeys_stats *result)
{
    const struct ik_engine *engine = &panel->engine;
    icekeys_stats stats = {
        .commits = engine->commits,
        .commits_shown = engine->commits_shown,
        .key_pictures = panel->key_pictures,
        .link_cpu_us = ik_engine_cpu_us(engine),
    };
    for (unsigned i = 0; i < engine->board_count; i++) {
        stats.link_bytes += engine->boards[i]->session.link.bytes_sent;
        stats.recoveries += engine->boards[i]->session.recoveries;
        stats.resent_bytes += engine->boards[i]->session.resent_bytes;
        stats.boards_lost += engine->boards[i]->losses;
    }
    return ik_give_struct(panel, result, &stats, sizeof stats);
}

icekeys_status icekeys_get_stats(icekeys *panel, icekeys_stats *stats)
{
    return IK_CALL(panel, get_stats(panel, stats));
}

static icekeys_status get_shown_time(icekeys *panel, uint64_t commit, uint64_t *time_us)
{
    const struct ik_engine *engine = &panel->engine;
    if (!time_us || commit == 0 || commit > engine->commits ||
        commit + IK_SHOWN_TIMES <= engine->commits_shown)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "the time of commit %llu is not kept: ask for one of the last %d",
                       (unsigned long long)commit, IK_SHOWN_TIMES);
    if (commit > engine->commits_shown)
        return ik_fail(&panel->error, ICEKEYS_ERROR_TIMEOUT, "commit %llu is not shown yet",
                       (unsigned long long)commit);
    *time_us = engine->shown_us[commit % IK_SHOWN_TIMES];
    return ICEKEYS_OK;
}

icekeys_status icekeys_get_shown_time(icekeys *panel, uint64_t commit, uint64_t *time_us)
{
    return IK_CALL(panel, get_shown_time(panel, commit, time_us));
}

static icekeys_status find_key(icekeys *panel, const char *name, unsigned *number)
{
    for (*number = 0; name && name[0] && *number < panel->key_count; ++*number)
        if (strcasecmp(panel->keys[*number].place.name, name) == 0)
            return ICEKEYS_OK;
    return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                   "no key is called \"%s\": give its number, or a name from the panel file",
                   name ? name : "");
}

int icekeys_find_key(icekeys *panel, const char *name)
{
    unsigned number = 0;
    icekeys_status status = IK_CALL(panel, find_key(panel, name, &number));
    return status == ICEKEYS_OK ? (int)number : status;
}

const char *icekeys_version(void)
{
    return ICEKEYS_VERSION;
}

#include "sim/run/model_cable.h"

#include "lib/usb/sim_messages.h"

#include <time.h>
#include <unistd.h>

enum { STATUS_BYTES = 2, IDLE_US = 150 };

void model_cable_update_time(struct model_cable *cable)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    sim_time now = MS(1000) * time.tv_sec + NS(time.tv_nsec);
    cable->epoch = cable->epoch ? cable->epoch : now;
    cable->board->now = now - cable->epoch;
}

static unsigned type_number(const struct board_type *type)
{
    if (type == &board_tile)
        return IK_BOARD_TILE;
    if (type->has_fifo)
        return IK_BOARD_HX8K;
    return type->has_chains ? IK_BOARD_ICEBREAKER_WALL : IK_BOARD_ICEBREAKER;
}

static void start_model(const struct model_cable *cable, struct model *model, struct board *board)
{
    const struct board_type *type = board->type;
    unsigned data_lines = type->has_chains ? 16 : type->keys_per_port;
    const struct model_build build = {
        .type = type_number(type),
        .ports = type->ports,
        .data_lines = data_lines,
        .rows = type->keys_per_port / data_lines,
        .saved_state_bytes = type->has_chains ? MODEL_SAVED_STATE_BYTES : 512,
        .clock_jumpers = board->clock_jumpers,
        .read_jumpers = board->read_jumpers,
        .is_instant = cable->is_instant,
    };
    model_init(model, build, &board->panel, &board->switches);
}

void model_cable_follow_fault(struct model_cable *cable, unsigned ribbon)
{
    struct model_head *head = &cable->head;
    struct tile *tile = cable->board->tiles->on_ribbon[ribbon];
    const unsigned bit = 1U << ribbon;
    if (tile->fault == TILE_WORKS && !(head->answering & bit)) {
        tile->board.now = cable->board->now;
        board_cycle_keys(&tile->board);
        start_model(cable, head->tiles[ribbon] = &cable->models[ribbon], &tile->board);
    }
    head->running = tile->fault == TILE_UNPLUGGED ? head->running & ~bit : head->running | bit;
    head->answering = tile->fault == TILE_WORKS ? head->answering | bit : head->answering & ~bit;
    head->status_is_due = true;
}

void model_cable_power_up(struct model_cable *cable, struct board *board)
{
    cable->board = board;
    cable->head = (struct model_head){.is_instant = cable->is_instant};
    model_cable_update_time(cable);
    if (!board->tiles)
        start_model(cable, &cable->models[0], board);
    for (unsigned ribbon = 0; board->tiles && ribbon < MOST_TILES; ribbon++)
        if (board->tiles->on_ribbon[ribbon])
            model_cable_follow_fault(cable, ribbon);
}

void model_cable_write(struct model_cable *cable, const uint8_t *bytes, size_t count)
{
    if (cable->board->tiles)
        model_head_take_bytes(&cable->head, bytes, count, cable->board->now);
    else
        model_take_bytes(&cable->models[0], bytes, count, cable->board->now);
    cable->writes_done++;
}

static size_t give_bytes(struct model_cable *cable, uint8_t *bytes, size_t room)
{
    sim_time now = cable->board->now;
    return cable->board->tiles ? model_head_give_bytes(&cable->head, bytes, room, now)
                               : model_give_bytes(&cable->models[0], bytes, room, now);
}

static bool report(struct model_cable *cable, int socket)
{
    static const uint32_t unread_count = 0;
    bool any = cable->writes_done > 0;
    for (; cable->writes_done > 0; cable->writes_done--)
        ik_sim_send(socket, IK_SIM_WRITTEN, 0, &unread_count, sizeof unread_count);
    for (; cable->reads_pending > 0; cable->reads_pending--, any = true) {
        uint8_t packet[USB_PACKET_BYTES] = {0};
        size_t count = give_bytes(cable, packet + STATUS_BYTES, sizeof packet - STATUS_BYTES);
        if (count == 0)
            break;
        ik_sim_send(socket, IK_SIM_RECEIVED, 0, packet, STATUS_BYTES + count);
    }
    return any;
}

void model_cable_report(struct model_cable *cable, int socket)
{
    if (report(cable, socket))
        return;
    usleep(IDLE_US);
    model_cable_update_time(cable);
    report(cable, socket);
}

void model_cable_run(struct model_cable *cable)
{
    model_cable_update_time(cable);
    if (cable->board->tiles)
        model_head_run_commands(&cable->head, cable->board->now);
    else
        model_run_commands(&cable->models[0], cable->board->now);
}

sim_time model_cable_notify(struct model_cable *cable, int socket)
{
    report(cable, socket);
    sim_time now = cable->board->now;
    sim_time next = cable->board->tiles ? model_head_next_step(&cable->head, now)
                                        : model_next_step(&cable->models[0], now);
    if (next == NEVER || cable->reads_pending == 0)
        return NEVER;
    return next > now ? next - now : 0;
}

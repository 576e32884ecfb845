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

void model_cable_power_up(struct model_cable *cable, struct board *board)
{
    const struct board_type *type = board->type;
    unsigned data_lines = type->has_chains ? 16 : type->keys_per_port;
    const struct model_build build = {
        .type = type->has_fifo     ? IK_BOARD_HX8K
                : type->has_chains ? IK_BOARD_ICEBREAKER_WALL
                                   : IK_BOARD_ICEBREAKER,
        .ports = type->ports,
        .data_lines = data_lines,
        .rows = type->keys_per_port / data_lines,
        .saved_state_bytes = type->has_chains ? MODEL_SAVED_STATE_BYTES : 512,
        .clock_jumpers = board->clock_jumpers,
        .read_jumpers = board->read_jumpers,
        .is_instant = cable->is_instant,
    };
    cable->board = board;
    model_cable_update_time(cable);
    model_init(&cable->model, build, &board->panel, &board->switches);
}

void model_cable_write(struct model_cable *cable, const uint8_t *bytes, size_t count)
{
    model_take_bytes(&cable->model, bytes, count, cable->board->now);
    cable->writes_done++;
}

static bool report(struct model_cable *cable, int socket)
{
    static const uint32_t unread_count = 0;
    bool any = cable->writes_done > 0;
    for (; cable->writes_done > 0; cable->writes_done--)
        ik_sim_send(socket, IK_SIM_WRITTEN, 0, &unread_count, sizeof unread_count);
    for (; cable->reads_pending > 0; cable->reads_pending--, any = true) {
        uint8_t packet[USB_PACKET_BYTES] = {0};
        size_t count = model_give_bytes(&cable->model, packet + STATUS_BYTES,
                                        sizeof packet - STATUS_BYTES, cable->board->now);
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
    model_run_commands(&cable->model, cable->board->now);
}

sim_time model_cable_notify(struct model_cable *cable, int socket)
{
    report(cable, socket);
    sim_time now = cable->board->now;
    sim_time next = cable->reads_pending > 0 ? model_next_step(&cable->model, now) : NEVER;
    if (next == NEVER)
        return NEVER;
    return next > now ? next - now : 0;
}

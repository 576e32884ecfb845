#include "sim/run/server.h"

#include "lib/usb/sim_messages.h"
#include "sim/run/model_cable.h"
#include "sim/run/schedule.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { LISTENER = 0, OWNER = 1, MAX_SOCKETS = 16, NOBODY = -1, INTERFACES = 2 };

struct server {
    struct board *board;
    struct faults faults;
    struct pollfd sockets[MAX_SOCKETS];
    bool knows_violation[MAX_SOCKETS];
    int claimants[INTERFACES];
    bool live, unplugged;
    struct model_cable *model; // NULL if the gateware runs.

    // The request that is being handled.
    int client;
    struct ik_sim_header request;
    uint8_t payload[IK_SIM_MAX_PAYLOAD + 1];
};

static uint64_t nanoseconds(sim_time time)
{
    return (uint64_t)(time / NS(1));
}

static bool tell(struct server *server, enum ik_sim_type type, uint64_t value, const void *payload,
                 size_t length)
{
    return ik_sim_send(server->sockets[server->client].fd, type, value, payload, length);
}

static void tell_of_violation(struct server *server)
{
    const struct board *board = server->board;
    if (board->log->count > 0 && !server->knows_violation[server->client]) {
        server->knows_violation[server->client] = true;
        tell(server, IK_SIM_VIOLATION, 0, board->log->first, strlen(board->log->first));
    }
}

static bool answer(struct server *server, enum ik_sim_type type, const void *payload, size_t length)
{
    const struct board *board = server->board;
    tell_of_violation(server);
    return tell(server, type, nanoseconds(board->now + board->log->skipped), payload, length);
}

static bool refuse(struct server *server, const char *reason)
{
    return answer(server, IK_SIM_REFUSED, reason, strlen(reason));
}

static bool accept_if(struct server *server, bool condition, const char *reason)
{
    return condition ? answer(server, IK_SIM_OK, NULL, 0) : refuse(server, reason);
}

static void name_family(char name[16], const struct panel *panel, unsigned port)
{
    if (panel->ports[port].keys > 0)
        snprintf(name, 16, "%s", panel->keys[panel->ports[port].first_key]->model->name);
}

static bool describe(struct server *server)
{
    if (server->request.value != IK_SIM_VERSION)
        return refuse(server, "icekeys-sim and libicekeys are of different releases");
    const struct board *board = server->board;
    struct ik_sim_description description = {.has_fifo = board->type->has_fifo || server->model,
                                             .live = (server->live && server->client != OWNER) ||
                                                     server->model,
                                             .behavioural = server->model != NULL,
                                             .can_notify = server->model != NULL,
                                             .is_head = board->tiles != NULL};
    for (unsigned port = 0; port < board->panel.port_count; port++)
        name_family(description.families[port], &board->panel, port);
    for (unsigned ribbon = 0; board->tiles && ribbon < MOST_TILES; ribbon++)
        if (board->tiles->on_ribbon[ribbon])
            name_family(description.tile_families[ribbon],
                        &board->tiles->on_ribbon[ribbon]->board.panel, 0);
    return answer(server, IK_SIM_OK, &description, sizeof description);
}

static bool view(struct server *server)
{
    uint64_t number = server->request.value;
    const struct board *board = board_with_key(server->board, &number);
    if (!board)
        return refuse(server, "no key is wired there");

    const struct key *key = board->panel.keys[number];
    struct ik_sim_view seen;
    memset(&seen, 0, sizeof seen);
    seen.width = key->model->width;
    seen.height = key->model->height;
    memcpy(seen.dark, key->display.dark, sizeof seen.dark);
    memcpy(seen.upper, key->display.upper, sizeof seen.upper);
    memcpy(seen.lower, key->display.lower, sizeof seen.lower);
    seen.blanked = key->display.blanked;
    seen.negative = key->display.negative;
    seen.pictures = key->pictures;
    seen.picture_digest = key->picture_digest;
    seen.color_changes = key->color_changes;
    memcpy(seen.violation, server->board->log->first, sizeof seen.violation);
    seen.first_picture_ns = nanoseconds(key->first_picture);
    seen.last_picture_ns = nanoseconds(key->last_picture);
    seen.clock_hz = key->period > 0 ? (uint32_t)(MS(1000) / key->period) : 0;
    return answer(server, IK_SIM_OK, &seen, sizeof seen);
}

static bool press(struct server *server)
{
    uint64_t key = server->request.value;
    struct board *board = board_with_key(server->board, &key);
    struct ik_sim_press asked;
    memcpy(&asked, server->payload, sizeof asked);
    if (server->request.length != sizeof asked || !board)
        return false;

    // Time stands still while no client has claimed the board. Drop such a press, or it would reach
    // the next program.
    if (asked.length_us > 0 && server->claimants[0] == NOBODY && !server->model)
        return true;
    unsigned input = board_switch_of(board, (unsigned)key);
    sim_time start = US(asked.start_us) - board->log->skipped;
    start = start > server->board->now ? start : server->board->now;
    if (asked.length_us > 0)
        return switches_press(&board->switches, (struct press){.input = input,
                                                               .start = start,
                                                               .end = start + US(asked.length_us),
                                                               .bounce = US(asked.bounce_us)});
    switches_end_presses(&board->switches, input, start);
    return true;
}

static bool flush_traces(struct server *server)
{
    struct board *each = NULL;
    for (unsigned index = 0; (each = board_or_tile(server->board, index)); index++) {
        struct trace *trace = &each->panel.trace;
        if (trace_flush(trace, server->board->now))
            continue;
        char reason[512];
        snprintf(reason, sizeof reason, "cannot write the trace %s: %s", trace->path,
                 strerror(errno));
        return refuse(server, reason);
    }
    return answer(server, IK_SIM_OK, NULL, 0);
}

static struct chip *chip_of(const struct server *server, uint64_t interface)
{
    return interface == 0 ? &server->board->chip : &server->board->port_b.chip;
}

static bool has_claimed(const struct server *server, uint64_t interface)
{
    return interface < INTERFACES && server->claimants[interface] == server->client;
}

static struct usb_transfer *collect(const struct server *server)
{
    struct usb_transfer *done = NULL;
    for (unsigned interface = 0; interface < INTERFACES && !done; interface++)
        if (has_claimed(server, interface))
            done = chip_collect(chip_of(server, interface), server->board->now);
    return done;
}

static bool report_finished_transfers(struct server *server)
{
    bool any = false;
    for (struct usb_transfer *done; (done = collect(server)); free(done)) {
        uint32_t count = (uint32_t)done->done;
        if (done->to_host)
            tell(server, IK_SIM_RECEIVED, done->id, done->data, count);
        else
            tell(server, IK_SIM_WRITTEN, done->id, &count, sizeof count);
        any = true;
    }
    return any;
}

static void take_bus_share(struct server *server)
{
    struct usb_bus *bus = &server->board->bus;
    struct ik_sim_bus_share share = {IK_SIM_MICROFRAME_NS, IK_SIM_MICROFRAME_NS};
    if (server->request.length == sizeof share)
        memcpy(&share, server->payload, sizeof share);
    bus->granted = NS(share.granted_ns);
    bus->unused_by_others = NS(share.unused_by_others_ns > 0 ? share.unused_by_others_ns : 1);
}

// An overdraft counts too, because the board cannot send before it has paid that back.
static bool answer_with_wanted_bus_time(struct server *server)
{
    const struct board *board = server->board;
    uint32_t wanted_ns = (uint32_t)nanoseconds(
        chip_wanted_bus_time(&board->chip, board->now) +
        chip_wanted_bus_time(&board->port_b.chip, board->now) - earlier(board->bus.credit, 0));
    return answer(server, IK_SIM_OK, &wanted_ns, sizeof wanted_ns);
}

static bool can_skip_time(struct board *board)
{
    bool is_possible = true;
    struct board *each = NULL;
    for (unsigned index = 0; (each = board_or_tile(board, index)); index++)
        is_possible &= !each->panel.trace.file && switches_at_rest(&each->switches, board->now);
    return is_possible;
}

// Handles IK_SIM_RUN and IK_SIM_SKIP. Both advance time in whole microframes, as a host controller
// does.
static bool run(struct server *server, bool may_skip)
{
    struct board *board = server->board;
    sim_time until = NS(server->request.value) - board->log->skipped;
    if (may_skip && can_skip_time(board) && until > board->now + MICROFRAME) {
        board->log->skipped += (until - board->now) / MICROFRAME * MICROFRAME;
        return answer(server, IK_SIM_OK, NULL, 0);
    }
    take_bus_share(server);
    while (!report_finished_transfers(server) && board->now < until)
        schedule_run(board, &server->faults, board->now + MICROFRAME);
    return answer_with_wanted_bus_time(server);
}

static bool submit_read(struct server *server, struct chip *chip)
{
    uint32_t length = 0;
    memcpy(&length, server->payload, sizeof length);
    return length >= 512 && length <= IK_SIM_MAX_PAYLOAD &&
           chip_submit(chip, server->board->now, server->request.value, NULL, length);
}

// As with real USB, a client's transfers are dropped with its claim, but the chip keeps its mode.
static void release(struct server *server, uint64_t interface)
{
    if (has_claimed(server, interface)) {
        chip_release(chip_of(server, interface));
        if (server->model) {
            server->model->writes_done = server->model->reads_pending = 0;
            server->model->notifies = false;
        }
        server->claimants[interface] = NOBODY;
    }
}

// Takes the board away from whichever clients have it.
static void release_all(struct server *server)
{
    int asking = server->client;
    for (unsigned interface = 0; interface < INTERFACES; interface++) {
        server->client = server->claimants[interface];
        if (server->client == NOBODY)
            continue;
        if (server->model && server->model->notifies)
            tell(server, IK_SIM_UNPLUGGED, 0, NULL, 0);
        release(server, interface);
    }
    server->client = asking;
}

// There is no model of an unpowered key, so the keys of an unplugged board look as they do just
// after power-up.
static void cycle_power(struct server *server, bool stays_off)
{
    struct board *board = server->board;
    release_all(server);
    if (server->model)
        model_cable_power_up(server->model, board);
    else
        board_reconfigure(board, 0);
    board_cycle_keys(board);
    if (board->tiles)
        tiles_power_up(board);
    board->log->count = 0;
    board->log->first[0] = '\0';
    server->unplugged = stays_off;
}

static void inject_tile_fault(struct server *server, const struct ik_sim_fault *fault)
{
    static const enum tile_fault faults[IK_SIM_FAULT_KINDS] = {
        [IK_SIM_MEND_TILE] = TILE_WORKS,          [IK_SIM_UNPLUG_TILE] = TILE_UNPLUGGED,
        [IK_SIM_CUT_TILE_POWER] = TILE_UNPOWERED, [IK_SIM_STALL_TILE] = TILE_STALLED,
        [IK_SIM_DAMAGE_RIBBON] = TILE_DAMAGED,
    };
    tiles_set_fault(server->board, fault->key / TILE_KEYS, faults[fault->kind]);
    if (server->model)
        model_cable_follow_fault(server->model, fault->key / TILE_KEYS);
}

static bool inject_fault(struct server *server)
{
    struct ik_sim_fault fault;
    memcpy(&fault, server->payload, sizeof fault);
    uint64_t key = fault.key;
    bool is_for_tile = fault.kind >= IK_SIM_MEND_TILE;
    if (server->request.length != sizeof fault || !board_with_key(server->board, &key) ||
        fault.kind >= IK_SIM_FAULT_KINDS || (is_for_tile && !server->board->tiles))
        return refuse(server, "there is no such fault");
    if (is_for_tile)
        inject_tile_fault(server, &fault);
    else if (server->model && (fault.kind == IK_SIM_RESET_FPGA || fault.kind == IK_SIM_PRESS_RESET))
        model_cable_power_up(server->model, server->board);
    else if (fault.kind < IK_SIM_UNPLUG)
        faults_arm(&server->faults, server->board, fault);
    else if (server->unplugged != (fault.kind == IK_SIM_UNPLUG))
        cycle_power(server, !server->unplugged);
    if (server->board->log->count == 0)
        memset(server->knows_violation, false, sizeof server->knows_violation);
    return answer(server, IK_SIM_OK, NULL, 0);
}

static bool claim(struct server *server, uint64_t interface)
{
    if (server->unplugged)
        return refuse(server, IK_SIM_UNPLUGGED_TEXT);
    if (interface >= (server->board->type->has_fifo || server->model ? 1 : INTERFACES))
        return refuse(server, "the chip has no such port");
    release(server, interface);
    if (server->claimants[interface] == NOBODY)
        server->claimants[interface] = server->client;
    return accept_if(server, has_claimed(server, interface), "another program is using it");
}

static bool control(struct server *server)
{
    uint64_t value = server->request.value;
    struct chip_request request = {value >> 16 & 0xFF, value & 0xFFFF, value >> 32 & 0xFFFF, 0};
    if (!schedule_control(server->board, &server->faults, &request))
        return refuse(server, "the FTDI chip stalled the request");
    return answer(server, IK_SIM_OK, &request.answer, sizeof request.answer);
}

static bool use_cable(struct server *server)
{
    struct board *board = server->board;
    uint64_t value = server->request.value;
    struct chip *chip = chip_of(server, value >> 32);
    switch (server->request.type) {
    case IK_SIM_CONTROL:
        return control(server);
    case IK_SIM_WRITE:
        return server->request.length > 0 && has_claimed(server, value >> 32) &&
               chip_submit(chip, board->now, value, server->payload, server->request.length);
    case IK_SIM_READ:
        return has_claimed(server, value >> 32) && submit_read(server, chip);
    case IK_SIM_CANCEL:
        chip_cancel(chip, board->now, value);
        return true;
    case IK_SIM_RUN:
    case IK_SIM_SKIP:
        return run(server, server->request.type == IK_SIM_SKIP);
    default:
        return false;
    }
}

static bool use_model(struct server *server)
{
    static const uint16_t no_answer = 0;
    enum ik_sim_type type = server->request.type;
    if (type == IK_SIM_WRITE)
        model_cable_write(server->model, server->payload, server->request.length);
    server->model->reads_pending += type == IK_SIM_READ;
    server->model->notifies |= type == IK_SIM_NOTIFY;
    if (type == IK_SIM_RUN || type == IK_SIM_SKIP)
        model_cable_report(server->model, server->sockets[server->client].fd);
    return type == IK_SIM_WRITE || type == IK_SIM_READ || type == IK_SIM_CANCEL ||
           type == IK_SIM_NOTIFY || answer(server, IK_SIM_OK, &no_answer, sizeof no_answer);
}

// Handles a USB request from a client that has no claim. A live board can be unplugged at any time,
// so there such a request fails without ending the connection.
static bool do_without_cable(struct server *server)
{
    enum ik_sim_type type = server->request.type;
    bool wants_answer = type == IK_SIM_CONTROL || type == IK_SIM_RUN || type == IK_SIM_SKIP;
    return (server->live || server->model) &&
           (!wants_answer || refuse(server, IK_SIM_UNPLUGGED_TEXT));
}

// Returns false to end the connection.
static bool handle_request(struct server *server)
{
    if (server->model)
        model_cable_update_time(server->model);
    switch (server->request.type) {
    case IK_SIM_DESCRIBE:
        return describe(server);
    case IK_SIM_VIEW:
        return view(server);
    case IK_SIM_PRESS:
        return press(server);
    case IK_SIM_FAULT:
        return inject_fault(server);
    case IK_SIM_FLUSH:
        return flush_traces(server);
    case IK_SIM_CLAIM:
        return claim(server, server->request.value);
    case IK_SIM_RELEASE:
        release(server, server->request.value);
        return answer(server, IK_SIM_OK, NULL, 0);
    default:
        if (!has_claimed(server, 0))
            return do_without_cable(server);
        return server->model ? use_model(server) : use_cable(server);
    }
}

// A viewer asks for the keys one after another. Those requests are served in a row, so that they do
// not each wait for another client's step of simulated time.
static bool serve_client(struct server *server)
{
    struct pollfd *socket = &server->sockets[server->client];
    for (unsigned views = 0;; views++) {
        if (!ik_sim_receive(socket->fd, &server->request, server->payload) ||
            !handle_request(server))
            return false;
        uint64_t next_key = server->request.value + 1;
        if (server->request.type != IK_SIM_VIEW || views == PANEL_MAX_KEYS ||
            !board_with_key(server->board, &next_key) ||
            poll(socket, 1, server->model ? 0 : 2) <= 0)
            return true;
    }
}

static void admit(struct server *server)
{
    int socket = accept4(server->sockets[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC);
    for (int slot = OWNER + 1; slot < MAX_SOCKETS; slot++) {
        if (server->sockets[slot].fd < 0) {
            server->sockets[slot].fd = socket;
            // On a live board, a new client is not told of an earlier program's violation. The page
            // shows it.
            server->knows_violation[slot] = server->live && server->board->log->count > 0;
            return;
        }
    }
    if (socket >= 0)
        close(socket);
}

// Waits for a request, or until the model has something to do for a client that it notifies.
static bool await_work(struct server *server)
{
    sim_time wait = NEVER;
    if (server->model && server->model->notifies) {
        server->client = server->claimants[0];
        model_cable_run(server->model);
        tell_of_violation(server);
        wait = model_cable_notify(server->model, server->sockets[server->client].fd);
    }
    const struct timespec timeout = {wait / MS(1000), wait % MS(1000) / NS(1)};
    return ppoll(server->sockets, MAX_SOCKETS, wait == NEVER ? NULL : &timeout, NULL) >= 0 ||
           errno == EINTR;
}

void serve(struct board *board, int owner, int listener, const struct arguments *arguments)
{
    static struct model_cable model;
    static struct server server;
    server = (struct server){.board = board,
                             .faults.next_step = NEVER,
                             .claimants = {NOBODY, NOBODY},
                             .live = arguments->live};
    model.is_instant = arguments->instant;
    if (arguments->behavioural)
        model_cable_power_up(server.model = &model, board);
    // This is longer than the usual debounce time, so that no click is lost.
    struct board *each = NULL;
    for (unsigned index = 0; (each = board_or_tile(board, index)); index++)
        each->switches.shortest_state = arguments->live || arguments->behavioural ? MS(25) : 0;
    for (int slot = 0; slot < MAX_SOCKETS; slot++)
        server.sockets[slot] = (struct pollfd){.fd = -1, .events = POLLIN};
    server.sockets[LISTENER].fd = listener;
    server.sockets[OWNER].fd = owner;

    while (await_work(&server)) {
        for (server.client = OWNER; server.client < MAX_SOCKETS; server.client++) {
            struct pollfd *socket = &server.sockets[server.client];
            if (!socket->revents || serve_client(&server))
                continue;
            if (server.client == OWNER)
                return;
            release(&server, 0);
            release(&server, 1);
            close(socket->fd);
            socket->fd = -1;
        }
        if (server.sockets[LISTENER].revents)
            admit(&server);
    }
}

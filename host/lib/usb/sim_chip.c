// A virtual board's FTDI chip, used as libftdi would use a real one.
#include "lib/usb/sim_chip.h"

#include "base/bounds.h"
#include "base/util.h"
#include "lib/usb/sim_bus.h"
#include "lib/usb/sim_client.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { REQUEST_RESET = 0x00, REQUEST_LATENCY = 0x09, REQUEST_BITMODE = 0x0B };
enum { PORT_B = 1, PORT_B_INDEX = 2 };

// The transfers that have ended since the last `wait`. Any thread that uses the socket can come
// across them, but only `wait` may change the chip's public state.
struct ended_transfers {
    unsigned writes, second_writes, reads;
    size_t lengths[IK_USB_READS];
    uint8_t packets[IK_USB_READS][IK_USB_READ];
};

struct sim_usb {
    struct ik_usb usb;
    uint64_t now_us, epoch_us;
    unsigned reads_pending;
    uint32_t wanted_bus_ns; // From the board's latest answer to IK_SIM_RUN.
    struct ik_sim_bus_share bus_share;
    bool waiting;    // ik_usb_sim_begin_wait() has started a run, whose answer is still to come.
    bool has_port_b; // We have claimed port B, for the second lane.
    char path[128];  // Empty for a board that we started.
    int news;        // An eventfd: another thread has taken messages that `wait` must act on.

    // Other threads use the socket too, to fetch views. This lock guards the members below.
    pthread_mutex_t socket_lock;
    struct ended_transfers ended;
    struct ik_sim_client client;
};

static void transfer_ended(void *context, const struct ik_sim_header *header,
                           const uint8_t *payload)
{
    struct ended_transfers *ended = &((struct sim_usb *)context)->ended;
    if (header->type == IK_SIM_WRITTEN) {
        ++*(header->value == 0 ? &ended->writes : &ended->second_writes);
    } else if (header->type == IK_SIM_RECEIVED && ended->reads < IK_USB_READS) {
        size_t length = IK_MIN(header->length, (size_t)IK_USB_READ);
        memcpy(ended->packets[ended->reads], payload, length);
        ended->lengths[ended->reads++] = length;
    }
}

static void forget_ended_transfers(struct sim_usb *self)
{
    self->ended.writes = self->ended.second_writes = self->ended.reads = 0;
    self->client.was_refused = false;
}

// Releases the socket. The engine may be asleep on it, for the very messages that we have taken.
static icekeys_status unlock_socket(struct sim_usb *self, icekeys_status status)
{
    const struct ended_transfers *ended = &self->ended;
    if (ended->writes + ended->second_writes + ended->reads > 0 || self->client.was_refused)
        eventfd_write(self->news, 1);
    pthread_mutex_unlock(&self->socket_lock);
    return status;
}

static icekeys_status check_violation(const struct sim_usb *self, icekeys_status status,
                                      struct ik_error *error)
{
    if (status == ICEKEYS_OK && self->client.violation[0])
        return ik_fail(error, ICEKEYS_ERROR_VIOLATION, "%s", self->client.violation);
    return status;
}

static icekeys_status ask(struct sim_usb *self, enum ik_sim_type type, uint64_t value,
                          struct ik_error *error)
{
    pthread_mutex_lock(&self->socket_lock);
    icekeys_status status = ik_sim_ask(&self->client, type, value, ICEKEYS_ERROR_LINK, error);
    self->now_us = self->client.now_ns / 1000;
    return unlock_socket(self, check_violation(self, status, error));
}

static icekeys_status tell(struct sim_usb *self, enum ik_sim_type type, uint64_t value,
                           const void *payload, size_t length, struct ik_error *error)
{
    pthread_mutex_lock(&self->socket_lock);
    return unlock_socket(self, ik_sim_tell(&self->client, type, value, payload, length, error));
}

static icekeys_status control(struct sim_usb *self, uint8_t request, uint16_t value,
                              struct ik_error *error)
{
    return ask(self, IK_SIM_CONTROL, ik_sim_control_value(request, value, 0), error);
}

static icekeys_status release_port_b(struct sim_usb *self, struct ik_error *error)
{
    bool had_it = self->has_port_b;
    self->has_port_b = self->usb.second_failed = false;
    self->usb.second_pending = 0;
    return had_it ? ask(self, IK_SIM_RELEASE, PORT_B, error) : ICEKEYS_OK;
}

static icekeys_status enter_mode(struct ik_usb *usb, enum ik_usb_mode mode, struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    IK_TRY(ask(self, IK_SIM_CLAIM, 0, error));
    IK_TRY(release_port_b(self, error));
    usb->writes_pending = self->reads_pending = 0;
    pthread_mutex_lock(&self->socket_lock);
    forget_ended_transfers(self);
    pthread_mutex_unlock(&self->socket_lock);
    if (usb->notifies)
        IK_TRY(tell(self, IK_SIM_NOTIFY, 0, NULL, 0, error));

    IK_TRY(control(self, REQUEST_BITMODE, IK_USB_MODE_RESET << 8, error));
    IK_TRY(control(self, REQUEST_LATENCY, IK_USB_LATENCY_MS, error));
    IK_TRY(control(self, REQUEST_RESET, 0, error));
    return control(self, REQUEST_BITMODE, (uint16_t)(mode << 8), error);
}

static icekeys_status start_write(struct ik_usb *usb, uint8_t *data, size_t length,
                                  struct ik_error *error)
{
    usb->writes_pending++;
    return tell((struct sim_usb *)usb, IK_SIM_WRITE, 0, data, length, error);
}

// The next three functions ignore errors: if the board has gone, the next `wait` reports it.

static bool open_second(struct ik_usb *usb)
{
    static const uint16_t requests[][2] = {{REQUEST_BITMODE, IK_USB_MODE_RESET << 8},
                                           {REQUEST_RESET, 0},
                                           {REQUEST_BITMODE, IK_USB_MODE_MPSSE << 8}};
    struct sim_usb *self = (struct sim_usb *)usb;
    struct ik_error ignored;
    self->has_port_b = ask(self, IK_SIM_CLAIM, PORT_B, &ignored) == ICEKEYS_OK;
    for (size_t i = 0; i < IK_COUNT(requests) && self->has_port_b; i++)
        ask(self, IK_SIM_CONTROL,
            ik_sim_control_value((uint8_t)requests[i][0], requests[i][1], PORT_B_INDEX), &ignored);
    return self->has_port_b;
}

static void write_second(struct ik_usb *usb, uint8_t *data, size_t length)
{
    struct ik_error ignored;
    usb->second_pending++;
    tell((struct sim_usb *)usb, IK_SIM_WRITE, ik_sim_transfer_id(PORT_B, 0), data, length,
         &ignored);
}

static void divide_bus(struct ik_usb *const *chips, size_t count, unsigned bus)
{
    struct sim_usb *sharers[IK_MAX_CHIPS];
    uint32_t wanted_ns[IK_MAX_CHIPS] = {0};
    struct ik_sim_bus_share shares[IK_MAX_CHIPS];
    size_t sharer_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (chips[i]->bus != bus)
            continue;
        sharers[sharer_count] = (struct sim_usb *)chips[i];
        wanted_ns[sharer_count] = sharers[sharer_count]->wanted_bus_ns;
        sharer_count++;
    }
    ik_sim_divide_bus(wanted_ns, shares, sharer_count);
    for (size_t i = 0; i < sharer_count; i++)
        sharers[i]->bus_share = shares[i];
}

void ik_usb_sim_divide_buses(struct ik_usb *const *chips, size_t count)
{
    unsigned last_bus = 0;
    for (size_t i = 0; i < count; i++)
        last_bus = IK_MAX(last_bus, chips[i]->bus);
    for (unsigned bus = 1; bus <= last_bus; bus++)
        divide_bus(chips, count, bus);
}

// Live gateware is simulated more slowly than real time, so it runs one microframe at a time.
void ik_usb_sim_begin_wait(struct ik_usb *usb, uint64_t until_us, bool skip)
{
    static const uint32_t read_length = IK_USB_READ;
    struct sim_usb *self = (struct sim_usb *)usb;
    struct ik_sim_client *client = &self->client;
    struct ik_error ignored;
    pthread_mutex_lock(&self->socket_lock);
    for (unsigned due = ik_usb_reads_due(usb, self->reads_pending, self->now_us); due > 0; due--)
        if (ik_sim_tell(client, IK_SIM_READ, 0, &read_length, sizeof read_length, &ignored) ==
            ICEKEYS_OK)
            self->reads_pending++;
    self->waiting = true;
    if (usb->simulated) {
        // The lock is kept until `wait` has taken the answer.
        ik_sim_send(client->socket, skip ? IK_SIM_SKIP : IK_SIM_RUN, until_us * 1000,
                    &self->bus_share, sizeof self->bus_share);
        return;
    }
    if (!usb->notifies && client->unawaited == 0)
        ik_sim_post(client, IK_SIM_RUN, (self->now_us + 1) * 1000, &ignored);
    unlock_socket(self, ICEKEYS_OK);
}

static void take_ended_transfers(struct sim_usb *self)
{
    struct ik_usb *usb = &self->usb;
    const struct ended_transfers *ended = &self->ended;
    usb->writes_pending -= ended->writes;
    usb->second_pending -= ended->second_writes;
    self->reads_pending -= ended->reads;
    usb->inbox_length = 0;
    for (unsigned i = 0; i < ended->reads; i++)
        ik_usb_take_packets(usb, ended->packets[i], ended->lengths[i]);
    forget_ended_transfers(self);
    self->now_us = self->client.now_ns / 1000;
}

static uint64_t now_us(const struct ik_usb *usb)
{
    const struct sim_usb *self = (const struct sim_usb *)usb;
    return usb->simulated ? self->now_us : ik_monotonic_us() - self->epoch_us;
}

// A live board is never waited for beyond `until_us`. If it is silent, the session finds that out,
// as it does for a real one.
static icekeys_status wait_for_transfer(struct ik_usb *usb, uint64_t until_us,
                                        struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    if (!self->waiting)
        ik_usb_sim_begin_wait(usb, until_us, false);
    self->waiting = false;

    icekeys_status status = ICEKEYS_OK;
    if (usb->simulated) {
        status = ik_sim_await_answer(&self->client, ICEKEYS_ERROR_LINK, error);
        self->wanted_bus_ns = 0;
        if (self->client.answer_length == sizeof self->wanted_bus_ns)
            memcpy(&self->wanted_bus_ns, self->client.answer, sizeof self->wanted_bus_ns);
    } else {
        uint64_t now = now_us(usb);
        if (until_us > now)
            ik_usb_await_any(&usb, 1, -1, until_us - now);
        pthread_mutex_lock(&self->socket_lock);
        eventfd_read(self->news, &(eventfd_t){0});
        status = ik_sim_catch_up(&self->client, error);
        if (status == ICEKEYS_OK && self->client.was_refused)
            status = ik_fail(error, ICEKEYS_ERROR_LINK, IK_SIM_UNPLUGGED_TEXT);
    }
    take_ended_transfers(self);
    return unlock_socket(self, check_violation(self, status, error));
}

static void release(struct sim_usb *self)
{
    ik_sim_close(&self->client);
    close(self->news);
    pthread_mutex_destroy(&self->socket_lock);
    free(self);
}

static icekeys_status close_board(struct ik_usb *usb, struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    icekeys_status status = ik_sim_ask(&self->client, IK_SIM_FLUSH, 0, ICEKEYS_ERROR_FILE, error);
    // A live board has no trace to lose, and may have gone before us.
    status = usb->simulated ? status : ICEKEYS_OK;
    release(self);
    return status;
}

icekeys_status ik_usb_sim_views(struct ik_usb *usb, unsigned first_key, unsigned count,
                                struct ik_sim_view *views, struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    pthread_mutex_lock(&self->socket_lock);
    icekeys_status status = ik_sim_check(&self->client, error);
    if (status != ICEKEYS_OK)
        return unlock_socket(self, status);
    ik_sim_send_series(self->client.socket, IK_SIM_VIEW, first_key, count);
    // Even after a failure, each answer has to be taken or counted off.
    for (unsigned i = 0; i < count; i++) {
        icekeys_status answered = ik_sim_await_answer(&self->client, ICEKEYS_ERROR_ARGUMENT, error);
        status = answered == ICEKEYS_OK ? status : answered;
        memcpy(&views[i], self->client.answer, sizeof views[i]);
    }
    return unlock_socket(self, status);
}

icekeys_status ik_usb_sim_release(struct ik_usb *usb, struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    pthread_mutex_lock(&self->socket_lock);
    ik_sim_limit_waits(&self->client);
    pthread_mutex_unlock(&self->socket_lock);
    IK_TRY(release_port_b(self, error));
    return ask(self, IK_SIM_RELEASE, 0, error);
}

icekeys_status ik_usb_sim_press(struct ik_usb *usb, unsigned key, const struct ik_sim_press *press,
                                struct ik_error *error)
{
    return tell((struct sim_usb *)usb, IK_SIM_PRESS, key, press, sizeof *press, error);
}

icekeys_status ik_usb_sim_inject(struct ik_usb *usb, const struct ik_sim_fault *fault,
                                 struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    pthread_mutex_lock(&self->socket_lock);
    icekeys_status status =
        ik_sim_tell(&self->client, IK_SIM_FAULT, 0, fault, sizeof *fault, error);
    self->client.violation[0] = '\0';
    if (status == ICEKEYS_OK)
        status = ik_sim_await_answer(&self->client, ICEKEYS_ERROR_LINK, error);
    return unlock_socket(self, check_violation(self, status, error));
}

const struct ik_sim_description *ik_usb_sim_description(const struct ik_usb *usb)
{
    return &((const struct sim_usb *)usb)->client.description;
}

static void follow_connection(struct sim_usb *self)
{
    struct ik_usb *usb = &self->usb;
    usb->has_fifo = self->client.description.has_fifo;
    usb->notifies = self->client.description.can_notify;
    usb->descriptors[0] = (struct pollfd){self->client.socket, POLLIN, 0};
    usb->descriptors[1] = (struct pollfd){self->news, POLLIN, 0};
    usb->descriptor_count = 2;
}

// Connects again if the connection has ended, because the live panel may have been restarted. A
// board that has only been silent keeps its connection, and is asked for a sign of life without
// anybody waiting for it. enter_mode() then claims the board.
static icekeys_status reopen(struct ik_usb *usb, struct ik_error *error)
{
    struct sim_usb *self = (struct sim_usb *)usb;
    struct ik_sim_client *client = &self->client;
    pthread_mutex_lock(&self->socket_lock);
    icekeys_status status = ik_sim_catch_up(client, error);
    client->violation[0] = '\0';
    if (status != ICEKEYS_OK && self->path[0]) {
        self->has_port_b = false;
        ik_sim_close(client);
        status = ik_sim_connect(client, self->path, error);
        follow_connection(self);
    } else if (status == ICEKEYS_OK && !client->is_silent &&
               ik_monotonic_us() - client->heard_us >= ICEKEYS_SILENCE_MS * UINT64_C(1000)) {
        status = ik_sim_post(client, IK_SIM_FLUSH, 0, error);
        client->is_silent = true;
    }
    return unlock_socket(self, status);
}

// A board in simulated time has no `reopen`: the search for a lost board runs in real time.
#define COMMON_OPS \
    enter_mode, start_write, open_second, write_second, wait_for_transfer, now_us, close_board
static const struct ik_usb_ops SIMULATED_OPS = {COMMON_OPS, NULL}, LIVE_OPS = {COMMON_OPS, reopen};

static icekeys_status create(struct sim_usb **created, const char *prefix, const char *name,
                             uint64_t epoch_us, struct ik_error *error)
{
    int news = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (news < 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot make a file descriptor: %s",
                       strerror(errno));
    struct sim_usb *self = *created = calloc(1, sizeof *self);
    if (!self) {
        close(news);
        return ik_fail_memory(error);
    }
    self->news = news;
    self->epoch_us = epoch_us;
    self->bus_share = (struct ik_sim_bus_share){IK_SIM_MICROFRAME_NS, IK_SIM_MICROFRAME_NS};
    self->usb.is_virtual = true;
    snprintf(self->usb.name, sizeof self->usb.name, "%s%s", prefix, name);
    pthread_mutex_init(&self->socket_lock, NULL);
    self->client.transfer_ended = transfer_ended;
    self->client.context = self;
    return ICEKEYS_OK;
}

static icekeys_status claim(struct sim_usb *self, struct ik_error *error)
{
    // This finds out whether the trace could be created.
    IK_TRY(ik_sim_ask(&self->client, IK_SIM_FLUSH, 0, ICEKEYS_ERROR_FILE, error));
    follow_connection(self);
    self->usb.simulated = !self->client.description.live;
    self->usb.ops = self->usb.simulated ? &SIMULATED_OPS : &LIVE_OPS;
    icekeys_status status = ik_sim_ask(&self->client, IK_SIM_CLAIM, 0, ICEKEYS_ERROR_IN_USE, error);
    if (status == ICEKEYS_ERROR_IN_USE && strstr(error->text, "unplugged"))
        return ik_fail(error, ICEKEYS_ERROR_NOT_FOUND,
                       "board %s is unplugged: plug it in on its page", self->usb.name);
    if (status == ICEKEYS_ERROR_IN_USE)
        ik_set_error(error, status, "board %s is in use: stop the other program that has it open",
                     self->usb.name);
    return status;
}

static icekeys_status hand_over(struct ik_usb **usb, struct sim_usb *self, icekeys_status status,
                                struct ik_error *error)
{
    if (status == ICEKEYS_OK)
        status = claim(self, error);
    if (status == ICEKEYS_OK)
        *usb = &self->usb;
    else
        release(self);
    return status;
}

icekeys_status ik_usb_open_sim(struct ik_usb **usb, const char *const *arguments, uint64_t epoch_us,
                               struct ik_error *error)
{
    struct sim_usb *self = NULL;
    IK_TRY(create(&self, "sim:", arguments[0], epoch_us, error));
    return hand_over(usb, self, ik_sim_start(&self->client, arguments, error), error);
}

icekeys_status ik_usb_connect_sim(struct ik_usb **usb, const char *path, uint64_t epoch_us,
                                  struct ik_error *error)
{
    struct sim_usb *self = NULL;
    IK_TRY(create(&self, "unix:", path, epoch_us, error));
    snprintf(self->path, sizeof self->path, "%s", path);
    return hand_over(usb, self, ik_sim_connect(&self->client, path, error), error);
}

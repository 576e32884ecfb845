// A head reads its envelopes strictly in order, and queues only 512 bytes for each ribbon. A long
// run of bytes for one tile would therefore make all others wait, so the writes are interleaved.
// Of a head's tiles, the one with the most left to send goes first, so that the uploads end
// together. The heads take equal turns, because USB will give them those in any case.
//
// The polls that start a commit must reach several heads at the same time, and a poll cannot
// overtake what has been given to USB. So only a little is given to it in advance. The host cannot
// wait to see writes end, because a late host would then leave the bus idle. Instead it keeps a
// timeline of each bus, and corrects that when writes end much later than they should.
#include "lib/head/scheduler.h"

#include "base/util.h"

// Scheduling resumes when a bus has less than REFILL_NS of work, and stops at AHEAD_NS.
enum { REFILL_NS = 250000, AHEAD_NS = 500000 };
// If this many writes in a row all end so much later than usual, the bus is slower than its
// timeline. A single late one may be jitter.
enum { WRITES_A_VERDICT = 4, TOLERATED_DELAY_NS = 250000 };
// Writes also seem late when the host has been stopped, or one head has. So a verdict moves the
// timeline by only this much.
enum { LARGEST_CORRECTION_NS = 1000000 };
// A write of up to this length is a poll. It is never held back.
enum { SHORT_WRITE = 2 * IK_PACKET_OVERHEAD };
// The bus time of a USB packet's token and handshake, in bytes.
enum { USB_PACKET_OVERHEAD = 55 };
enum {
    LONGEST_ENVELOPE = IK_MAX_ENVELOPE + IK_ENVELOPE_OVERHEAD,
    // A barrier, and a poll for each ribbon.
    START_BYTES = (1 + IK_RIBBONS) * (IK_ENVELOPE_OVERHEAD + SHORT_WRITE),
};

static uint64_t bus_ns(size_t bytes)
{
    return bytes * (UINT64_C(1000000000) / ICEKEYS_USB_BYTES_A_SECOND);
}

static uint64_t ribbon_ns(const struct ik_tile *tile, size_t bytes)
{
    return bytes * tile->byte_ns;
}

// The heads of a live panel have no bus, and take what they are given at their own pace.
static bool is_paced(const struct ik_head *head)
{
    return head->link.usb->bus != 0;
}

void ik_scheduler_add(struct ik_scheduler *scheduler, struct ik_head *head)
{
    struct ik_head_plan *plan = &scheduler->heads[scheduler->head_count++];
    *plan = (struct ik_head_plan){.head = head};
    while (scheduler->heads[plan->bus].head->link.usb->bus != head->link.usb->bus)
        plan->bus++;
}

// When a head's bus will have carried all that is scheduled.
static uint64_t bus_free_at(const struct ik_scheduler *scheduler, unsigned head, uint64_t now)
{
    return IK_MAX(scheduler->bus_free_ns[scheduler->heads[head].bus], 1000 * now);
}

// A write is cut into envelopes of equal length.
static size_t next_length(const struct ik_tile *tile)
{
    return tile->unsent_length / IK_DIVIDE_UP(tile->unsent_length, (size_t)IK_MAX_ENVELOPE);
}

struct choice {
    struct ik_tile *tile; // NULL if no write is waiting.
    unsigned head;
    uint64_t start_ns;
    uint64_t head_served_ns;
};

// The ribbon's queue has room for an envelope once it holds less than one other.
static uint64_t earliest_start(const struct ik_tile *tile, uint64_t bus_free_ns)
{
    uint64_t queue_ns = ribbon_ns(tile, IK_MAX_ENVELOPE);
    return IK_MAX(bus_free_ns, tile->ribbon_free_ns - IK_MIN(tile->ribbon_free_ns, queue_ns));
}

static size_t backlog_of(const struct ik_tile *tile)
{
    return tile && tile->unsent_length > 0 ? tile->unsent_length + tile->backlog : 0;
}

static bool is_better(struct choice one, struct choice other)
{
    if (!other.tile || one.start_ns != other.start_ns)
        return !other.tile || one.start_ns < other.start_ns;
    if (one.head != other.head)
        return one.head_served_ns < other.head_served_ns;
    return backlog_of(one.tile) > backlog_of(other.tile);
}

static bool has_room_for_upload(const struct ik_head *head)
{
    return !head->is_lost && ik_link_can_send(&head->link) &&
           ik_head_has_room(head, LONGEST_ENVELOPE + 2 * START_BYTES);
}

static struct choice choose(const struct ik_scheduler *scheduler, unsigned bus, uint64_t now)
{
    struct choice best = {.tile = NULL};
    uint64_t free_ns = bus_free_at(scheduler, bus, now);
    for (unsigned number = bus; number < scheduler->head_count; number++) {
        const struct ik_head *head = scheduler->heads[number].head;
        if (scheduler->heads[number].bus != bus || !has_room_for_upload(head))
            continue;
        for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++) {
            struct ik_tile *tile = head->tiles[ribbon];
            if (backlog_of(tile) == 0)
                continue;
            const struct choice each = {tile, number, earliest_start(tile, free_ns),
                                        scheduler->heads[number].served_ns};
            best = is_better(each, best) ? each : best;
        }
    }
    return best;
}

static void add_envelope(struct ik_scheduler *scheduler, struct choice choice)
{
    struct ik_tile *tile = choice.tile;
    size_t length = next_length(tile);
    tile->unsent_length -= length;
    tile->usb.writes_pending = tile->unsent_length > 0;
    ik_head_add_envelope(tile->head,
                         tile->unsent_length > 0 ? IK_ENVELOPE_PART : IK_ENVELOPE_PACKETS,
                         tile->ribbon, tile->unsent, length);
    tile->unsent += length;
    if (!is_paced(tile->head))
        return;

    uint64_t arrival_ns = choice.start_ns + bus_ns(length + IK_ENVELOPE_OVERHEAD);
    scheduler->bus_free_ns[scheduler->heads[choice.head].bus] = arrival_ns;
    scheduler->heads[choice.head].served_ns = arrival_ns;
    tile->ribbon_free_ns = IK_MAX(tile->ribbon_free_ns, arrival_ns) + ribbon_ns(tile, length);
}

// Returns a bit for each ribbon whose write it has taken.
static unsigned add_short_writes(struct ik_scheduler *scheduler, unsigned number, uint64_t now)
{
    struct ik_head *head = scheduler->heads[number].head;
    unsigned taken = 0;
    for (unsigned ribbon = 0; ribbon < IK_RIBBONS && !head->is_lost; ribbon++) {
        struct ik_tile *tile = head->tiles[ribbon];
        if (!tile || tile->unsent_length == 0 || tile->unsent_length > SHORT_WRITE ||
            !ik_head_has_room(head, SHORT_WRITE + IK_ENVELOPE_OVERHEAD))
            continue;
        add_envelope(scheduler,
                     (struct choice){tile, number, bus_free_at(scheduler, number, now), 0});
        taken |= 1U << ribbon;
    }
    return taken;
}

static uint64_t schedule_bus(struct ik_scheduler *scheduler, unsigned bus, uint64_t now,
                             void (*refill)(struct ik_tile *tile, void *context), void *context)
{
    for (uint64_t limit_ns = REFILL_NS;; limit_ns = AHEAD_NS) {
        struct choice choice = choose(scheduler, bus, now);
        if (!choice.tile)
            return IK_NEVER;
        if (choice.start_ns > 1000 * now + limit_ns)
            return IK_DIVIDE_UP(choice.start_ns - REFILL_NS, 1000);
        add_envelope(scheduler, choice);
        if (choice.tile->unsent_length == 0)
            refill(choice.tile, context);
    }
}

uint64_t ik_schedule(struct ik_scheduler *scheduler, uint64_t now,
                     void (*refill)(struct ik_tile *tile, void *context), void *context)
{
    unsigned taken[IK_MAX_CHIPS];
    for (unsigned number = 0; number < scheduler->head_count; number++)
        taken[number] = add_short_writes(scheduler, number, now);
    for (unsigned number = 0; number < scheduler->head_count; number++)
        for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++)
            if (taken[number] >> ribbon & 1)
                refill(scheduler->heads[number].head->tiles[ribbon], context);

    uint64_t next = IK_NEVER;
    for (unsigned bus = 0; bus < scheduler->head_count; bus++) {
        uint64_t due = schedule_bus(scheduler, bus, now, refill, context);
        next = IK_MIN(next, due);
    }
    return next;
}

icekeys_status ik_scheduler_flush(struct ik_scheduler *scheduler, unsigned head, uint64_t now,
                                  struct ik_error *error)
{
    struct ik_head_plan *plan = &scheduler->heads[head];
    const struct ik_usb *chip = plan->head->link.usb;
    unsigned pending = chip->writes_pending;
    ik_head_add_query(plan->head, now);
    IK_TRY(ik_head_flush(plan->head, now, error));
    if (chip->writes_pending == pending || !is_paced(plan->head))
        return ICEKEYS_OK;

    if (pending == 0) {
        plan->writes_ended = plan->writes_begun;
        plan->is_alone = true;
    }
    uint64_t end_ns = bus_free_at(scheduler, head, now) + bus_ns(USB_PACKET_OVERHEAD);
    scheduler->bus_free_ns[plan->bus] = end_ns;
    plan->write_end_ns[plan->writes_begun++ % IK_USB_MAX_WRITES] = end_ns;
    return ICEKEYS_OK;
}

// Moves a bus's whole timeline, with the writes that are already on it.
static void fall_behind(struct ik_scheduler *scheduler, unsigned bus, uint64_t by_ns)
{
    scheduler->bus_free_ns[bus] += by_ns;
    for (unsigned number = bus; number < scheduler->head_count; number++) {
        struct ik_head_plan *plan = &scheduler->heads[number];
        if (plan->bus != bus || plan->writes_begun == plan->writes_ended)
            continue;
        for (size_t i = 0; i < IK_USB_MAX_WRITES; i++)
            plan->write_end_ns[i] += by_ns;
        for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++)
            if (plan->head->tiles[ribbon])
                plan->head->tiles[ribbon]->ribbon_free_ns += by_ns;
    }
}

static void observe_write(struct ik_scheduler *scheduler, struct ik_head_plan *plan,
                          uint64_t delay_ns)
{
    if (plan->is_alone || delay_ns < plan->usual_delay_ns)
        plan->usual_delay_ns = delay_ns;
    plan->is_alone = false;
    uint64_t excess_ns = delay_ns - IK_MIN(delay_ns, plan->usual_delay_ns + TOLERATED_DELAY_NS);
    plan->least_excess_ns =
        plan->late_writes == 0 ? excess_ns : IK_MIN(plan->least_excess_ns, excess_ns);
    plan->late_writes = excess_ns > 0 ? plan->late_writes + 1 : 0;
    if (plan->late_writes < WRITES_A_VERDICT)
        return;
    fall_behind(scheduler, plan->bus, IK_MIN(plan->least_excess_ns, LARGEST_CORRECTION_NS));
    for (unsigned number = 0; number < scheduler->head_count; number++)
        if (scheduler->heads[number].bus == plan->bus)
            scheduler->heads[number].late_writes = 0;
}

void ik_scheduler_observe(struct ik_scheduler *scheduler, unsigned head, uint64_t now)
{
    struct ik_head_plan *plan = &scheduler->heads[head];
    const struct ik_usb *chip = plan->head->link.usb;
    // Reports have taken bus time that the timeline had given to writes.
    if (chip->inbox_length > 0 && scheduler->bus_free_ns[plan->bus] > 1000 * now)
        fall_behind(scheduler, plan->bus, bus_ns(chip->inbox_length + USB_PACKET_OVERHEAD));

    while (plan->writes_begun - plan->writes_ended > chip->writes_pending) {
        uint64_t end_ns = plan->write_end_ns[plan->writes_ended++ % IK_USB_MAX_WRITES];
        observe_write(scheduler, plan, 1000 * now - IK_MIN(1000 * now, end_ns));
    }
}

bool ik_scheduler_can_add_barrier(const struct ik_scheduler *scheduler, unsigned head)
{
    const struct ik_head *self = scheduler->heads[head].head;
    return ik_link_can_send(&self->link) && ik_head_has_room(self, START_BYTES);
}

static uint32_t as_argument(uint64_t ns)
{
    return (uint32_t)IK_MIN(ns / 1000, UINT16_MAX);
}

void ik_scheduler_add_barrier(struct ik_scheduler *scheduler, unsigned head,
                              struct ik_barrier barrier)
{
    struct ik_head_plan *plan = &scheduler->heads[head];
    // An interval must not span idle time, which a simulated head may have skipped.
    uint64_t end_ns = IK_MIN(barrier.not_before_ns, plan->busy_ns);
    uint64_t interval_ns = end_ns - IK_MIN(end_ns, plan->barrier_ns);
    ik_head_add_request(plan->head, IK_ENVELOPE_BARRIER,
                        as_argument(interval_ns) | as_argument(barrier.settling_ns) << 16);
    plan->barrier_ns = barrier.at_ns;
    plan->busy_ns = IK_MAX(plan->busy_ns, barrier.at_ns + barrier.transfer_ns);
    if (is_paced(plan->head))
        scheduler->bus_free_ns[plan->bus] =
            IK_MAX(scheduler->bus_free_ns[plan->bus], barrier.at_ns);
}

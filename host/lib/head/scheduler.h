// Decides in which order, and how far ahead, the tiles' writes go to their heads. scheduler.c gives
// the reasons. Times in nanoseconds say when a byte should reach a head, on the panel's clock and
// without the delay of USB.
#ifndef IK_HEAD_SCHEDULER_H
#define IK_HEAD_SCHEDULER_H

#include "base/bounds.h"
#include "lib/head/head.h"

// What the scheduler knows of one head.
struct ik_head_plan {
    struct ik_head *head;
    unsigned bus;        // The number of the first head on the same USB bus.
    uint64_t served_ns;  // When its last envelope arrives.
    uint64_t barrier_ns; // When its last barrier ended.
    uint64_t busy_ns;    // When the transfers that its barriers have started will be over.
    // When each pending USB write should have ended, by its number modulo the size.
    uint64_t write_end_ns[IK_USB_MAX_WRITES];
    unsigned writes_begun, writes_ended;
    bool is_alone;           // The oldest pending write found the head without others.
    uint64_t usual_delay_ns; // The least by which we have seen a write end later than that.
    // How many writes in a row have ended much later still, and the least by which they did.
    unsigned late_writes;
    uint64_t least_excess_ns;
};

// Starts zeroed.
struct ik_scheduler {
    struct ik_head_plan heads[IK_MAX_CHIPS];
    unsigned head_count;
    uint64_t bus_free_ns[IK_MAX_CHIPS]; // When each bus will have carried all that is scheduled.
};

void ik_scheduler_add(struct ik_scheduler *scheduler, struct ik_head *head);

// Puts waiting writes into envelopes, as far ahead as is wise. It calls `refill` for each tile
// whose write is done, which may give that tile its next. Returns the time in microseconds at which
// to call again, or IK_NEVER if no write waits for a time.
uint64_t ik_schedule(struct ik_scheduler *scheduler, uint64_t now,
                     void (*refill)(struct ik_tile *tile, void *context), void *context);

// Sends what has been scheduled for a head, with a query if one is due.
icekeys_status ik_scheduler_flush(struct ik_scheduler *scheduler, unsigned head, uint64_t now,
                                  struct ik_error *error);
// Learns from what the head's chip has just done. Call this before its inbox is emptied.
void ik_scheduler_observe(struct ik_scheduler *scheduler, unsigned head, uint64_t now);

// How long before it is due a barrier may be added. A head that has little queued reaches it that
// much earlier than one that has more, so with several heads the time is short.
static inline uint64_t ik_barrier_lead_ns(const struct ik_scheduler *scheduler)
{
    return scheduler->head_count > 1 ? 80000 : 250000;
}

// A barrier holds back a head's later envelopes until its ribbons have sent the earlier ones, and
// then for `settling_ns`. It should end at `at_ns`. It must not end before `not_before_ns`, which
// the head itself enforces, as a time from its last barrier. The transfers that it starts take up
// to `transfer_ns`.
struct ik_barrier {
    uint64_t at_ns, not_before_ns, settling_ns, transfer_ns;
};

// True if the head has room for a barrier, and for the poll that follows it on every ribbon.
bool ik_scheduler_can_add_barrier(const struct ik_scheduler *scheduler, unsigned head);
void ik_scheduler_add_barrier(struct ik_scheduler *scheduler, unsigned head,
                              struct ik_barrier barrier);

#endif

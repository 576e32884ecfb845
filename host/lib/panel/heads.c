#include "lib/panel/heads.h"

#include "base/util.h"

struct refilling {
    struct ik_engine *engine;
    uint64_t now;
};

// A write to a tile cannot fail.
static void refill(struct ik_tile *tile, void *context)
{
    const struct refilling *refilling = context;
    struct ik_engine *engine = refilling->engine;
    struct ik_error ignored;
    ik_board_send(engine->boards[tile->board], refilling->now, engine->release, &ignored);
}

void ik_heads_schedule(struct ik_engine *engine, uint64_t now, uint64_t *next)
{
    uint64_t due = ik_schedule(&engine->scheduler, now, refill, &(struct refilling){engine, now});
    *next = IK_MIN(*next, due);
}

icekeys_status ik_heads_handle_status(struct ik_engine *engine, unsigned number, uint64_t now,
                                      icekeys_status status, struct ik_error *error)
{
    struct ik_head *head = engine->scheduler.heads[number].head;
    if (status == ICEKEYS_OK || status == ICEKEYS_ERROR_VIOLATION || !engine->recovers ||
        !head->link.usb->ops->reopen)
        return status;
    head->is_lost = true;
    head->running = 0;
    for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++) {
        const struct ik_tile *tile = head->tiles[ribbon];
        if (tile)
            IK_TRY(ik_recovery_begin(&engine->recoveries[tile->board], engine->boards[tile->board],
                                     &engine->events, now, error));
    }
    return ik_search_begin(&engine->head_searches[number], &head->link, error);
}

void ik_heads_restore(struct ik_engine *engine, uint64_t now)
{
    for (unsigned number = 0; number < engine->scheduler.head_count; number++)
        if (ik_search_succeeds(&engine->head_searches[number]))
            ik_head_begin(engine->scheduler.heads[number].head, now);
}

icekeys_status ik_heads_flush(struct ik_engine *engine, uint64_t now, struct ik_error *error)
{
    struct ik_scheduler *scheduler = &engine->scheduler;
    for (unsigned number = 0; number < scheduler->head_count; number++)
        if (!scheduler->heads[number].head->is_lost)
            IK_TRY(ik_heads_handle_status(
                engine, number, now, ik_scheduler_flush(scheduler, number, now, error), error));
    return ICEKEYS_OK;
}

icekeys_status ik_heads_receive(struct ik_engine *engine, uint64_t now, struct ik_error *error)
{
    for (unsigned number = 0; number < engine->scheduler.head_count; number++) {
        struct ik_head *head = engine->scheduler.heads[number].head;
        if (head->is_lost)
            continue;
        ik_scheduler_observe(&engine->scheduler, number, now);
        head->query_interval_us = IK_LONGEST_QUERY_US; // Until the tiles have been looked at.
        IK_TRY(
            ik_heads_handle_status(engine, number, now, ik_head_receive(head, now, error), error));
    }
    return ICEKEYS_OK;
}

uint64_t ik_heads_quiet_until(const struct ik_engine *engine)
{
    uint64_t until = IK_NEVER;
    for (unsigned number = 0; number < engine->scheduler.head_count; number++) {
        const struct ik_head *head = engine->scheduler.heads[number].head;
        if (!head->is_lost)
            until = IK_MIN(until, ik_head_is_quiet(head) ? ik_head_next_query(head) : 0);
    }
    return until;
}

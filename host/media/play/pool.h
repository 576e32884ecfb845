// A pool of worker threads that run tasks for the thread that owns a media.
//
// No call but ik_pool_free() ever waits for a task. From the moment a task is submitted until
// ik_pool_is_busy() returns false, only its worker may touch what the task works on. A thread
// starts only when all others are busy, so that a task that blocks holds up no other.
#ifndef IK_MEDIA_PLAY_POOL_H
#define IK_MEDIA_PLAY_POOL_H

#include "media/text/fonts.h"

// Embed this as the first member of the struct that the task works on. Set its two functions, and
// zero the rest.
struct ik_task {
    void (*run)(struct ik_task *task, struct ik_fonts *workers_fonts);
    void (*destroy)(struct ik_task *task);

    struct ik_task *next;
    bool is_busy, is_abandoned, was_abandoned_while_busy;
};

struct ik_pool;

// The pool adds to the eventfd `ready` whenever a task has run. It starts one thread at once, so
// that submitting cannot fail.
icekeys_status ik_pool_new(struct ik_pool **pool, int most_threads, int ready,
                           struct ik_error *error);
// Waits until every task has run or been destroyed. `pool` may be NULL.
void ik_pool_free(struct ik_pool *pool);

void ik_pool_submit(struct ik_pool *pool, struct ik_task *task);
bool ik_pool_is_busy(struct ik_pool *pool, const struct ik_task *task);
struct ik_pool_load {
    int busy;      // The tasks that are queued, running or being destroyed.
    int abandoned; // Those that were abandoned before they had run to their end.
};
// `pool` may be NULL.
struct ik_pool_load ik_pool_load(struct ik_pool *pool);
// Has a worker destroy the task, since even closing a file can be slow. A task that is running
// finishes first, and one that is still queued is never run.
void ik_pool_abandon(struct ik_pool *pool, struct ik_task *task);

#endif

// The engine is the thread that does all USB traffic of a panel. Public calls wait for it through
// ik_engine_wait(). engine.c has the invariants.
#ifndef IK_PANEL_ENGINE_H
#define IK_PANEL_ENGINE_H

#include "base/bounds.h"
#include "lib/head/scheduler.h"
#include "lib/panel/recovery.h"

#include <pthread.h>

enum { IK_SHOWN_TIMES = 256 };

struct ik_engine;
struct ik_waiter;

// What a caller waits for. It is evaluated with the lock held, on the caller's or the engine's
// thread.
typedef bool ik_condition(const struct ik_engine *engine, const void *argument);

struct ik_engine {
    pthread_mutex_t lock;    // Guards the whole panel.
    pthread_cond_t work;     // Wakes the engine's thread.
    pthread_cond_t progress; // Wakes the callers in ik_engine_wait().
    pthread_t thread;
    bool started, stopping;
    bool awaits_usb; // The thread is waiting for USB, so `wake_fd` must wake it, not `work`.
    int wake_fd;     // An eventfd.

    struct ik_board *boards[IK_MAX_BOARDS];
    unsigned board_count;
    struct ik_recovery recoveries[IK_MAX_BOARDS];
    // Either all boards are tiles, or there are no heads.
    struct ik_scheduler scheduler;
    struct ik_search head_searches[IK_MAX_CHIPS];
    // A batch is open. A lost board is not restored meanwhile, because restoring commits what is
    // staged.
    bool in_batch;
    bool recovers; // Set once the panel is open. Until then, losing a USB chip fails it.

    bool simulated;    // The panel's clock is `simulated_us`, not real time.
    bool skip_idle;    // Idle time may pass without being simulated.
    uint64_t epoch_us; // Real boards: ik_monotonic_us() when the clock began.
    uint64_t simulated_us;
    uint64_t due_us; // In real time: when the thread should next be running, at the latest.

    uint64_t commits, commits_shown; // The numbers of the latest commit made, and the latest shown.
    struct ik_release release;
    uint64_t shown_us[IK_SHOWN_TIMES]; // When each was shown, by its number modulo the size.

    struct ik_events events;
    struct ik_waiter *waiters;
    struct ik_error failure; // Once it is set, it is never cleared.
};

static inline bool ik_engine_has_heads(const struct ik_engine *engine)
{
    return engine->scheduler.head_count > 0;
}

static inline unsigned ik_engine_chip_count(const struct ik_engine *engine)
{
    return ik_engine_has_heads(engine) ? engine->scheduler.head_count : engine->board_count;
}

static inline struct ik_usb *ik_engine_chip(const struct ik_engine *engine, unsigned number)
{
    return ik_engine_has_heads(engine) ? engine->scheduler.heads[number].head->link.usb
                                       : engine->boards[number]->session.link.usb;
}

void ik_engine_init(struct ik_engine *engine);
// These two are called without the lock. Stopping also closes the boards.
icekeys_status ik_engine_start(struct ik_engine *engine, struct ik_error *error);
icekeys_status ik_engine_stop(struct ik_engine *engine, struct ik_error *error);

// The calls below need the lock. Times are in microseconds on the panel's clock.

uint64_t ik_engine_now(const struct ik_engine *engine);
uint64_t ik_engine_cpu_us(const struct ik_engine *engine);
// Turns a time-out into a deadline, or into IK_NEVER if it is negative. In simulated time, even 0
// gives a deadline in the future, so that a program that only polls still makes time pass.
uint64_t ik_engine_deadline(const struct ik_engine *engine, int timeout_ms);
// Tells the thread that there is something new to send, or that events have been taken.
void ik_engine_wake(struct ik_engine *engine);

// Gives up the lock until `condition` holds. At `deadline_us` it returns
// ICEKEYS_ERROR_TIMEOUT without touching `error`. A NULL condition never holds.
icekeys_status ik_engine_wait(struct ik_engine *engine, ik_condition *condition,
                              const void *argument, uint64_t deadline_us, struct ik_error *error);

#endif

// The thread that keeps a panel's boards fed, and the one way to wait for it.
//
// On virtual boards it moves simulated time on only while someone waits, and stops in the
// very step that ends the wait. So a program's run is the same on every machine.
#ifndef IK_PANEL_ENGINE_H
#define IK_PANEL_ENGINE_H

#include "base/bounds.h"
#include "lib/panel/recovery.h"

#include <pthread.h>

enum { IK_SHOWN_TIMES = 256 };

struct ik_engine;
struct ik_waiter;

typedef bool ik_condition(const struct ik_engine *engine, const void *argument);

struct ik_engine {
    pthread_mutex_t lock; // Guards the whole panel.
    pthread_cond_t work, progress;
    pthread_t thread;
    bool started, stopping;
    bool awaits_usb; // The thread sleeps without the lock, and only `wake_fd` wakes it.
    int wake_fd;

    struct ik_board *boards[IK_MAX_BOARDS];
    unsigned board_count;
    struct ik_recovery recoveries[IK_MAX_BOARDS];
    bool in_batch; // Restoring a board is a commit, and so must wait for as long.
    bool recovers; // Set once the panel is open. Until then, a lost board is a failure.

    bool simulated, skip_idle;
    uint64_t epoch_us; // Real boards: ik_monotonic_us() when the clock began.
    uint64_t simulated_us;

    uint64_t commits, commits_shown;
    struct ik_release release;
    uint64_t shown_us[IK_SHOWN_TIMES];

    struct ik_events events;
    struct ik_waiter *waiters;
    struct ik_error failure; // Once set, it stays.
};

void ik_engine_init(struct ik_engine *engine);
// These two are called without the lock. Stopping also closes the boards.
icekeys_status ik_engine_start(struct ik_engine *engine, struct ik_error *error);
icekeys_status ik_engine_stop(struct ik_engine *engine, struct ik_error *error);

// The rest is called with the lock.

uint64_t ik_engine_now(const struct ik_engine *engine);
uint64_t ik_engine_cpu_us(const struct ik_engine *engine);
// A negative time-out is none. Simulated time moves even for 0, so that polling gets on.
uint64_t ik_engine_deadline(const struct ik_engine *engine, int timeout_ms);
// Says that there is something new to send, or that events have been taken.
void ik_engine_wake(struct ik_engine *engine);

// Gives up the lock until `condition` holds. At `deadline_us` it returns
// ICEKEYS_ERROR_TIMEOUT without touching `error`. A NULL condition never holds.
icekeys_status ik_engine_wait(struct ik_engine *engine, ik_condition *condition,
                              const void *argument, uint64_t deadline_us, struct ik_error *error);

#endif

#include "engine.h"

#include "usb_sim.h"
#include "util.h"

#include <signal.h>
#include <string.h>

// The longest that new work, or a stop, can go unnoticed while USB is busy.
enum { LONGEST_STEP_US = 1000 };

struct ik_waiter {
    struct ik_waiter *next;
    ik_condition *condition;
    const void *argument;
    uint64_t deadline_us;
    bool woken;
};

void ik_engine_init(struct ik_engine *engine)
{
    *engine = (struct ik_engine){.epoch_us = ik_monotonic_us(), .events.descriptor = -1};
    pthread_condattr_t monotonic;
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    pthread_cond_init(&engine->work, &monotonic);
    pthread_condattr_destroy(&monotonic);
    pthread_cond_init(&engine->progress, NULL);
    pthread_mutex_init(&engine->lock, NULL);
}

uint64_t ik_engine_now(const struct ik_engine *engine)
{
    return engine->simulated ? engine->simulated_us : ik_monotonic_us() - engine->epoch_us;
}

uint64_t ik_engine_deadline(const struct ik_engine *engine, int timeout_ms)
{
    if (timeout_ms < 0)
        return IK_NEVER;
    return ik_engine_now(engine) + IK_MAX((uint64_t)timeout_ms * 1000, engine->simulated);
}

uint64_t ik_engine_shown(const struct ik_engine *engine, uint64_t commits)
{
    for (unsigned i = 0; i < engine->board_count; i++)
        if (engine->boards[i]->in_flight_count > 0)
            commits = IK_MIN(commits, engine->boards[i]->in_flight[0].number - 1);
    return commits;
}

static bool has_failed(const struct ik_engine *engine)
{
    return engine->failure.status != ICEKEYS_OK;
}

static bool is_satisfied(const struct ik_engine *engine, const struct ik_waiter *waiter)
{
    return waiter->condition && waiter->condition(engine, waiter->argument);
}

static bool is_over(const struct ik_engine *engine, const struct ik_waiter *waiter)
{
    return has_failed(engine) || is_satisfied(engine, waiter) ||
           ik_engine_now(engine) >= waiter->deadline_us;
}

static void wake_waiters(struct ik_engine *engine)
{
    for (struct ik_waiter **link = &engine->waiters; *link;) {
        struct ik_waiter *waiter = *link;
        if (!is_over(engine, waiter)) {
            link = &waiter->next;
            continue;
        }
        *link = waiter->next;
        waiter->woken = true;
        pthread_cond_broadcast(&engine->progress);
    }
}

void ik_engine_wake(struct ik_engine *engine)
{
    ik_events_signal(&engine->events, has_failed(engine));
    pthread_cond_signal(&engine->work);
}

icekeys_status ik_engine_wait(struct ik_engine *engine, ik_condition *condition,
                              const void *argument, uint64_t deadline_us, struct ik_error *error)
{
    struct ik_waiter waiter = {NULL, condition, argument, deadline_us, false};
    // Another thread may undo the condition before this one has the lock again.
    while (!is_over(engine, &waiter)) {
        waiter.next = engine->waiters;
        waiter.woken = false;
        engine->waiters = &waiter;
        ik_engine_wake(engine);
        while (!waiter.woken)
            pthread_cond_wait(&engine->progress, &engine->lock);
    }
    if (has_failed(engine)) {
        *error = engine->failure;
        return error->status;
    }
    return is_satisfied(engine, &waiter) ? ICEKEYS_OK : ICEKEYS_ERROR_TIMEOUT;
}

static uint64_t earliest_deadline(const struct ik_engine *engine)
{
    uint64_t deadline = IK_NEVER;
    for (const struct ik_waiter *waiter = engine->waiters; waiter; waiter = waiter->next)
        deadline = IK_MIN(deadline, waiter->deadline_us);
    return deadline;
}

static bool is_polled_for_events(const struct ik_engine *engine)
{
    return engine->events.descriptor >= 0 && engine->events.count == 0;
}

static bool only_sleepers_wait(const struct ik_engine *engine)
{
    if (is_polled_for_events(engine))
        return false;
    for (const struct ik_waiter *waiter = engine->waiters; waiter; waiter = waiter->next)
        if (waiter->condition)
            return false;
    return true;
}

static void sleep_until(struct ik_engine *engine, uint64_t until_us)
{
    uint64_t monotonic = engine->epoch_us + until_us;
    const struct timespec until = {(time_t)(monotonic / 1000000),
                                   (long)(monotonic % 1000000) * 1000};
    pthread_cond_timedwait(&engine->work, &engine->lock, &until);
}

// One round: send, let time pass, take in what came.
static icekeys_status step(struct ik_engine *engine, struct ik_error *error)
{
    struct ik_board *board = engine->boards[0];
    struct ik_usb *usb = board->session.link.usb;
    uint64_t now = ik_engine_now(engine), deadline = earliest_deadline(engine);

    bool skip = engine->skip_idle && only_sleepers_wait(engine) && ik_board_is_quiet(board) &&
                now >= board->settled_at;
    if (!skip)
        IK_TRY(ik_board_send(board, now, error));

    uint64_t until = IK_MIN(deadline, now + LONGEST_STEP_US);
    if (ik_board_is_quiet(board)) {
        until = IK_MIN(until, board->session.next_poll);
        // Waiting here, and not in libusb, lets a commit go out at once.
        if (!engine->simulated) {
            sleep_until(engine, until);
            return ICEKEYS_OK;
        }
    }

    pthread_mutex_unlock(&engine->lock);
    icekeys_status status =
        skip ? ik_usb_sim_skip(usb, deadline, error) : usb->ops->wait(usb, until, error);
    pthread_mutex_lock(&engine->lock);
    IK_TRY(status);

    engine->simulated_us = usb->ops->now_us(usb);
    return ik_board_receive(board, ik_engine_now(engine), error);
}

static void *run(void *argument)
{
    struct ik_engine *engine = argument;
    pthread_mutex_lock(&engine->lock);
    while (!engine->stopping) {
        struct ik_error error;
        if (has_failed(engine) ||
            (engine->simulated && !engine->waiters && !is_polled_for_events(engine)))
            pthread_cond_wait(&engine->work, &engine->lock);
        else if (step(engine, &error) != ICEKEYS_OK)
            engine->failure = error;
        ik_events_signal(&engine->events, has_failed(engine));
        wake_waiters(engine);
    }
    pthread_mutex_unlock(&engine->lock);
    return NULL;
}

icekeys_status ik_engine_start(struct ik_engine *engine, struct ik_error *error)
{
    const struct ik_usb *usb = engine->boards[0]->session.link.usb;
    engine->simulated = usb->simulated;
    engine->simulated_us = usb->ops->now_us(usb);
    engine->skip_idle &= engine->simulated;

    // Signals belong to the application's threads.
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    int result = pthread_create(&engine->thread, NULL, run, engine);
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    engine->started = result == 0;
    if (!engine->started)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot start a thread: %s", strerror(result));
    return ICEKEYS_OK;
}

icekeys_status ik_engine_stop(struct ik_engine *engine, struct ik_error *error)
{
    if (engine->started) {
        pthread_mutex_lock(&engine->lock);
        engine->stopping = true;
        ik_engine_wake(engine);
        pthread_mutex_unlock(&engine->lock);
        pthread_join(engine->thread, NULL);
    }

    icekeys_status status = ICEKEYS_OK;
    for (unsigned i = 0; i < engine->board_count; i++) {
        icekeys_status closed = ik_board_close(engine->boards[i], error);
        status = closed == ICEKEYS_OK ? status : closed;
    }
    ik_events_release(&engine->events);
    pthread_cond_destroy(&engine->work);
    pthread_cond_destroy(&engine->progress);
    pthread_mutex_destroy(&engine->lock);
    return status;
}

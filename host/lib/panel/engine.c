// The engine's thread moves the queued commands to the boards, and their reports back, so that a
// program can draw its next frame meanwhile. One thread serves all boards of a panel, because their
// commits must start together.
//
// These must always hold:
// - One mutex, `lock`, guards the whole panel. A public call gives it up only inside
//   ik_engine_wait(), and must expect other threads to have changed the panel afterwards. The
//   engine's thread gives it up only to sleep, and in pass_time(), which changes nothing above the
//   USB layer.
// - While a lost board or head is being searched for, the search's thread owns its link, and the
//   engine leaves it alone: see has_chip().
// - Commits are numbered from 1, and are released in that order. A commit that spans boards is
//   released only when each of them can say when it will be ready.
// - A commit counts as shown when no board has it, or an earlier one, in flight. A lost board drops
//   its commits, so it never holds the others up.
// - `failure` is never cleared. Once it is set, the thread starts no further round of work, and
//   every wait returns the failure.
// - Simulated time passes only while a caller waits, or the event descriptor is in use and no event
//   is queued. It stops in the very step that ends the wait, so a program runs the same on every
//   machine.
#include "lib/panel/engine.h"

#include "base/threads.h"
#include "base/util.h"
#include "lib/panel/heads.h"
#include "lib/panel/tile_starts.h"
#include "lib/usb/sim_chip.h"

#include <errno.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

// The longest that the sessions' timers can go unnoticed while USB is busy.
enum { LONGEST_STEP_US = 1000 };
// Several virtual boards keep in step, a USB microframe at a time.
enum { SHARED_STEP_US = 125 };
// How often the engine checks whether the search for a lost board has succeeded.
enum { SEARCH_STEP_US = 20000 };
// If the thread runs later than this, the host was stopped, or something kept the lock.
enum { ABSENCE_US = 100000 };

// A caller that is blocked in ik_engine_wait(). It lives on that caller's stack.
struct ik_waiter {
    struct ik_waiter *next;
    ik_condition *condition;
    const void *argument;
    uint64_t deadline_us;
    bool woken;
};

void ik_engine_init(struct ik_engine *engine)
{
    *engine =
        (struct ik_engine){.epoch_us = ik_monotonic_us(), .wake_fd = -1, .events.descriptor = -1};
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

uint64_t ik_engine_cpu_us(const struct ik_engine *engine)
{
    clockid_t clock = 0;
    struct timespec used = {0};
    if (pthread_getcpuclockid(engine->thread, &clock) == 0)
        clock_gettime(clock, &used);
    return (uint64_t)used.tv_sec * 1000000 + (uint64_t)used.tv_nsec / 1000;
}

uint64_t ik_engine_deadline(const struct ik_engine *engine, int timeout_ms)
{
    if (timeout_ms < 0)
        return IK_NEVER;
    return ik_engine_now(engine) + IK_MAX((uint64_t)timeout_ms * 1000, engine->simulated);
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
    if (engine->awaits_usb)
        eventfd_write(engine->wake_fd, 1);
    engine->awaits_usb = false;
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

static bool are_in_step(const struct ik_engine *engine, uint64_t number)
{
    const struct ik_commit *first = NULL;
    for (unsigned i = 0; i < engine->board_count; i++) {
        const struct ik_commit *commit = ik_board_find_commit(engine->boards[i], number);
        first = first ? first : commit;
        if (commit && (commit->before.commit != first->before.commit ||
                       commit->before.us != first->before.us))
            return false;
    }
    return true;
}

// Releases the next commit, unless it spans boards of which one is not ready: that is, does not
// have the whole upload, or is still busy. Returns true if the commit after it may be released in
// the same round, which is so only for a commit on at most one board.
static bool release_next(struct ik_engine *engine, uint64_t now)
{
    unsigned involved = 0;
    uint64_t at_ns = 0;
    bool in_step = are_in_step(engine, engine->release.commits + 1);
    for (unsigned i = 0; i < engine->board_count; i++) {
        const struct ik_board *board = engine->boards[i];
        const struct ik_commit *commit = ik_board_find_commit(board, engine->release.commits + 1);
        involved += commit != NULL;
        at_ns = commit ? IK_MAX(at_ns, ik_board_start_time(board, commit, in_step, now)) : at_ns;
    }
    if (involved > 1 && at_ns == IK_NEVER)
        return false;
    engine->release.commits++;
    if (involved > 1)
        engine->release.at_ns = at_ns;
    return involved < 2;
}

static bool has_link(const struct ik_engine *engine, unsigned board)
{
    return !engine->recoveries[board].is_waiting;
}

static bool has_chip(const struct ik_engine *engine, unsigned chip)
{
    return ik_engine_has_heads(engine) ? !engine->scheduler.heads[chip].head->is_lost
                                       : has_link(engine, chip);
}

// Turns a board's error into the loss of that board, if it can come back. Otherwise returns the
// error, which fails the whole panel.
static icekeys_status handle_board_status(struct ik_engine *engine, unsigned number,
                                          icekeys_status status, struct ik_error *error)
{
    struct ik_board *board = engine->boards[number];
    bool can_come_back = board->tile ? status == ICEKEYS_ERROR_LINK || engine->recovers
                                     : engine->recovers && board->session.link.usb->ops->reopen;
    if (status == ICEKEYS_OK || status == ICEKEYS_ERROR_VIOLATION || !can_come_back)
        return status;
    return ik_recovery_begin(&engine->recoveries[number], board, &engine->events,
                             ik_engine_now(engine), error);
}

static void restore_lost_boards(struct ik_engine *engine, uint64_t now)
{
    ik_heads_restore(engine, now);
    for (unsigned i = 0; i < engine->board_count; i++)
        if (engine->boards[i]->lost && !engine->in_batch && engine->recovers &&
            ik_recovery_advance(&engine->recoveries[i], &engine->events, now))
            engine->commits += ik_board_commit(engine->boards[i], engine->commits + 1, false);
}

// Returns true if it has released a commit. `*next` becomes the time at which the next can be, if
// that is known and earlier.
static bool release_commits(struct ik_engine *engine, uint64_t now, uint64_t *next)
{
    uint64_t before = engine->release.commits;
    // The behavioural model has no start gates, and no time passes on its ribbons.
    if (!ik_engine_has_heads(engine) || engine->boards[0]->tile->usb.notifies) {
        while (engine->release.commits < engine->commits && release_next(engine, now)) {
        }
    } else if (before < engine->commits) {
        uint64_t due = ik_start_tiles(&engine->scheduler, engine->boards, engine->board_count,
                                      before + 1, now);
        engine->release.commits += due == 0;
        *next = due == 0 ? *next : IK_MIN(*next, due);
    }
    return engine->release.commits > before;
}

static icekeys_status send_on_boards(struct ik_engine *engine, uint64_t now, struct ik_error *error)
{
    for (unsigned i = 0; i < engine->board_count; i++)
        if (has_link(engine, i))
            IK_TRY(handle_board_status(
                engine, i, ik_board_send(engine->boards[i], now, engine->release, error), error));
    return ICEKEYS_OK;
}

// Sets `*next` to the time at which there is more to send, if that is known and earlier. Tiles do
// not wait for reports, so sending one commit can make the next one ready in the same round.
static icekeys_status send_all(struct ik_engine *engine, uint64_t now, uint64_t *next,
                               struct ik_error *error)
{
    release_commits(engine, now, next);
    if (!ik_engine_has_heads(engine))
        return send_on_boards(engine, now, error);
    do {
        IK_TRY(send_on_boards(engine, now, error));
        ik_heads_schedule(engine, now, next);
    } while (release_commits(engine, now, next));
    return ik_heads_flush(engine, now, error);
}

static void count_shown(struct ik_engine *engine, uint64_t now)
{
    uint64_t shown = engine->commits;
    for (unsigned i = 0; i < engine->board_count; i++)
        if (engine->boards[i]->in_flight_count > 0)
            shown = IK_MIN(shown, engine->boards[i]->in_flight[0].number - 1);
    while (engine->commits_shown < shown)
        engine->shown_us[++engine->commits_shown % IK_SHOWN_TIMES] = now;
}

// A board cannot answer while we do not run. Taking it for lost would discard the presses that it
// has kept for us.
static void allow_for_absence(struct ik_engine *engine, uint64_t now)
{
    if (engine->simulated || now <= engine->due_us + ABSENCE_US)
        return;
    for (unsigned i = 0; i < engine->board_count; i++)
        ik_session_excuse(&engine->boards[i]->session, now - engine->due_us, now);
    for (unsigned i = 0; i < engine->scheduler.head_count; i++)
        ik_head_excuse(engine->scheduler.heads[i].head, now - engine->due_us, now);
    engine->due_us = now;
}

static icekeys_status receive_all(struct ik_engine *engine, struct ik_error *error)
{
    for (unsigned i = 0; i < ik_engine_chip_count(engine) && engine->simulated; i++) {
        const struct ik_usb *usb = ik_engine_chip(engine, i);
        engine->simulated_us = IK_MAX(engine->simulated_us, usb->ops->now_us(usb));
    }
    uint64_t now = ik_engine_now(engine);
    allow_for_absence(engine, now);
    IK_TRY(ik_heads_receive(engine, now, error));
    for (unsigned i = 0; i < engine->board_count; i++)
        if (has_link(engine, i))
            IK_TRY(handle_board_status(engine, i, ik_board_receive(engine->boards[i], now, error),
                                       error));
    count_shown(engine, now);
    return ICEKEYS_OK;
}

// When a quiet panel must next be polled, or 0 if it is not quiet.
static uint64_t quiet_until(const struct ik_engine *engine)
{
    uint64_t until = ik_heads_quiet_until(engine);
    for (unsigned i = 0; i < engine->board_count; i++) {
        const struct ik_board *board = engine->boards[i];
        if (has_link(engine, i))
            until = IK_MIN(until, ik_board_is_quiet(board) ? board->session.next_poll : 0);
        else
            until = IK_MIN(until, ik_engine_now(engine) + SEARCH_STEP_US);
    }
    return until;
}

static bool is_notified_by_all(const struct ik_engine *engine)
{
    for (unsigned i = 0; i < ik_engine_chip_count(engine); i++)
        if (has_chip(engine, i) && !ik_engine_chip(engine, i)->notifies)
            return false;
    return true;
}

// True if simulated time can jump ahead: the boards are idle, and callers only wait for a time.
static bool may_skip(const struct ik_engine *engine, uint64_t now)
{
    for (unsigned i = 0; i < engine->board_count; i++)
        if (now < engine->boards[i]->settled_at || engine->boards[i]->lost)
            return false;
    return engine->skip_idle && only_sleepers_wait(engine) && quiet_until(engine) > 0;
}

// Virtual boards are all started before any is waited for, so that they run in parallel. Boards in
// real time are waited for here, all at once, so that a silent one delays no other. Returns the
// deadline for each board's own `wait`, which is 0 if the waiting is over.
static uint64_t begin_waits(const struct ik_engine *engine, uint64_t until, bool skip)
{
    struct ik_usb *chips[IK_MAX_CHIPS];
    size_t count = 0;
    for (unsigned i = 0; i < ik_engine_chip_count(engine); i++)
        if (has_chip(engine, i))
            chips[count++] = ik_engine_chip(engine, i);
    if (engine->simulated)
        ik_usb_sim_divide_buses(chips, count);
    for (size_t i = 0; i < count; i++)
        if (chips[i]->is_virtual)
            ik_usb_sim_begin_wait(chips[i], until, skip);
    if (engine->simulated)
        return until;

    uint64_t now = ik_engine_now(engine);
    eventfd_t ignored = 0;
    ik_usb_await_any(chips, count, engine->wake_fd, until - IK_MIN(until, now));
    eventfd_read(engine->wake_fd, &ignored);
    return 0;
}

// Waits until a USB transfer ends, or until the time `until`. It is called without the lock.
static void pass_time(const struct ik_engine *engine, uint64_t until, bool skip,
                      struct ik_error errors[IK_MAX_CHIPS])
{
    until = begin_waits(engine, until, skip);
    for (unsigned i = 0; i < ik_engine_chip_count(engine); i++) {
        struct ik_usb *usb = ik_engine_chip(engine, i);
        errors[i].status =
            has_chip(engine, i) ? usb->ops->wait(usb, until, &errors[i]) : ICEKEYS_OK;
    }
}

// One round of work: send, let time pass, and handle what has arrived.
static icekeys_status step(struct ik_engine *engine, struct ik_error *error)
{
    uint64_t now = ik_engine_now(engine), until = earliest_deadline(engine);
    allow_for_absence(engine, now);
    restore_lost_boards(engine, now);
    bool skip = may_skip(engine, now);
    if (!skip) {
        IK_TRY(send_all(engine, now, &until, error));
        uint64_t next_poll = quiet_until(engine);
        uint64_t busy_step =
            engine->simulated && (engine->board_count > 1 || ik_engine_has_heads(engine))
                ? SHARED_STEP_US
                : LONGEST_STEP_US;
        until = IK_MIN(until, next_poll > 0 ? next_poll : now + busy_step);
        engine->due_us = IK_MAX(until, now);
        // A board that was lost while we sent has dropped its commits.
        if (next_poll > 0 && !engine->simulated)
            count_shown(engine, now);
        // A quiet board needs no attention until the next poll, unless it notifies us of presses.
        if (next_poll > 0 && !engine->simulated && !is_notified_by_all(engine)) {
            sleep_until(engine, until);
            return ICEKEYS_OK;
        }
    }

    struct ik_error errors[IK_MAX_CHIPS] = {0};
    engine->awaits_usb = !engine->simulated;
    pthread_mutex_unlock(&engine->lock);
    pass_time(engine, until, skip, errors);
    pthread_mutex_lock(&engine->lock);
    engine->awaits_usb = false;
    for (unsigned i = 0; i < ik_engine_chip_count(engine); i++)
        if (errors[i].status != ICEKEYS_OK) {
            *error = errors[i];
            IK_TRY(
                ik_engine_has_heads(engine)
                    ? ik_heads_handle_status(engine, i, ik_engine_now(engine), error->status, error)
                    : handle_board_status(engine, i, error->status, error));
        }
    return receive_all(engine, error);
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
    const struct ik_usb *usb = ik_engine_chip(engine, 0);
    engine->simulated = usb->simulated;
    engine->simulated_us = usb->ops->now_us(usb);
    for (unsigned i = 0; i < engine->scheduler.head_count; i++) {
        usb = ik_engine_chip(engine, i);
        engine->simulated_us = IK_MAX(engine->simulated_us, usb->ops->now_us(usb));
    }
    engine->skip_idle &= engine->simulated;

    engine->wake_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (engine->wake_fd < 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot make a file descriptor: %s",
                       strerror(errno));

    IK_TRY(ik_start_thread(&engine->thread, run, engine, error));
    engine->started = true;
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
    for (unsigned i = 0; i < engine->board_count; i++)
        engine->boards[i]->session.link.abandoned = true;
    for (unsigned i = 0; i < engine->scheduler.head_count; i++)
        engine->scheduler.heads[i].head->link.abandoned = true;
    for (unsigned i = 0; i < engine->board_count; i++) {
        ik_search_end(&engine->recoveries[i].search);
        icekeys_status closed = ik_board_close(engine->boards[i], error);
        status = closed == ICEKEYS_OK ? status : closed;
    }
    for (unsigned i = 0; i < engine->scheduler.head_count; i++) {
        ik_search_end(&engine->head_searches[i]);
        icekeys_status closed = ik_head_close(engine->scheduler.heads[i].head, error);
        status = closed == ICEKEYS_OK ? status : closed;
    }
    ik_events_release(&engine->events);
    if (engine->wake_fd >= 0)
        close(engine->wake_fd);
    pthread_cond_destroy(&engine->work);
    pthread_cond_destroy(&engine->progress);
    pthread_mutex_destroy(&engine->lock);
    return status;
}

#include "console/loop.h"

#include "base/util.h"
#include "console/blocking_call.h"
#include "console/log.h"
#include "console/signals.h"

#include <string.h>
#include <sys/eventfd.h>

// Sleeps are bounded, because a signal may arrive just before one begins. Simulated time advances
// in slices, so that input is noticed between them.
enum { LONGEST_SLEEP_US = 100000, LONGEST_SLEEP_WHILE_ASLEEP_US = 900000, SLICE_US = 2000 };

void wait_for(struct wait *wait, int descriptor, int events)
{
    if (descriptor >= 0 && wait->count < MOST_WAITED_FOR)
        wait->descriptors[wait->count++] = (struct pollfd){descriptor, (short)events, 0};
}

void wait_at_most(struct wait *wait, uint64_t microseconds)
{
    wait->longest_us = IK_MIN(wait->longest_us, microseconds);
}

bool has_come(uint64_t time_us, struct wait *wait)
{
    uint64_t now = ik_monotonic_us();
    if (now < time_us)
        wait_at_most(wait, time_us - now);
    return now >= time_us;
}

void console_add_front(struct console *console, struct front *front)
{
    front->next = console->fronts;
    console->fronts = front;
}

void console_remove_front(struct console *console, const struct front *front)
{
    struct front **link = &console->fronts;
    while (*link && *link != front)
        link = &(*link)->next;
    if (*link)
        *link = front->next;
}

// A client can start a broken clip many times a second, which must not flood the log.
static bool repeats_last_error(struct console *console, const char *text)
{
    enum { QUIET_US = 10000000 };
    uint64_t now = ik_monotonic_us();
    if (strcmp(text, console->clip_error.text) == 0 && now < console->clip_error_us + QUIET_US)
        return true;
    ik_set_error(&console->clip_error, ICEKEYS_ERROR_FILE, "%s", text);
    console->clip_error_us = now;
    return false;
}

static void report_clip(struct console *console, struct clip_report report)
{
    if (console->is_service && !(report.is_error && repeats_last_error(console, report.text)))
        log_warnings(report.text);
    for (struct front *front = console->fronts; front; front = front->next)
        if (front->on_clip_report)
            front->on_clip_report(front, &report);
}

static void play(struct console *console, struct wait *wait)
{
    uint64_t next_us = 0;
    int going = icekeys_media_tick(console->media, &next_us);
    uint64_t now = icekeys_time_us(console->panel);
    wait_at_most(wait, next_us - IK_MIN(now, next_us));
    const char *warnings = icekeys_media_warning(console->media);
    if (warnings)
        report_clip(console,
                    (struct clip_report){false, warnings, console_media_stats(console).warned_tag});
    // A lost board is not a clip error: it is reported by an event of its own.
    if (going < 0 && going != ICEKEYS_ERROR_LINK)
        report_clip(console, (struct clip_report){true, icekeys_media_error(console->media),
                                                  console_media_stats(console).failed_tag});
}

static void log_board(struct console *console, int number, const char *state)
{
    const icekeys_board_info board = console_board_info(console, number);
    if (board.is_tile)
        log_line("board %d, the tile on ribbon %d of head %d, is %s", number, board.ribbon,
                 board.head, state);
    else
        log_line("board %d is %s", number, state);
}

// The front ends write an event out in their next turn, so one that comes ends the wait.
static icekeys_status pass_events_on(struct console *console, struct wait *wait)
{
    icekeys_event event;
    int result = 0;
    while ((result = icekeys_media_next_event(console->media, &event, 0)) > 0) {
        wait_at_most(wait, 0);
        bool is_lost = event.type == ICEKEYS_EVENT_BOARD_LOST;
        if (event.type == ICEKEYS_EVENT_SLEEP || event.type == ICEKEYS_EVENT_WAKE)
            console->is_asleep = event.type == ICEKEYS_EVENT_SLEEP;
        if (console->is_service && (is_lost || event.type == ICEKEYS_EVENT_BOARD_BACK))
            log_board(console, event.board, is_lost ? "lost" : "back");
        for (struct front *front = console->fronts; front; front = front->next)
            if (front->on_event)
                front->on_event(front, &event);
    }
    return console_check_media(console, result);
}

static void sleep_in_real_time(struct wait *wait)
{
    const struct timespec time = {0, 1000 * (long)wait->longest_us};
    ppoll(wait->descriptors, wait->count, &time, NULL);
}

// Simulated time advances only on request. It would race ahead of a script, so each slice first
// waits for input in real time.
static icekeys_status sleep_for_work(struct console *console, struct wait *wait)
{
    if (console->is_shared || !console->info.simulated) {
        wait_for(wait, console->is_shared ? -1 : icekeys_event_fd(console->panel), POLLIN);
        sleep_in_real_time(wait);
        return ICEKEYS_OK;
    }
    wait_at_most(wait, SLICE_US);
    if (wait->count > 0)
        sleep_in_real_time(wait);
    for (size_t i = 0; i < wait->count; i++)
        if (wait->descriptors[i].revents)
            return ICEKEYS_OK;
    return console_sleep_until(console, icekeys_time_us(console->panel) + wait->longest_us);
}

// `ready` is the descriptor by which the workers say that they have finished something.
static icekeys_status run_passes(struct console *console, int ready)
{
    while (!was_interrupted()) {
        struct wait wait = {.longest_us = console->is_asleep ? LONGEST_SLEEP_WHILE_ASLEEP_US
                                                             : LONGEST_SLEEP_US};
        eventfd_t finished = 0;
        if (ready >= 0)
            eventfd_read(ready, &finished);
        if (!console->is_shared)
            IK_TRY(pass_events_on(console, &wait));
        for (struct front *front = console->fronts; front; front = front->next) {
            IK_TRY(front->serve(front, &wait));
            if (front->is_done)
                return ICEKEYS_OK;
        }
        if (!console->is_shared)
            play(console, &wait);
        // A line or a timer may have put the panel to sleep, or woken it. No descriptor tells of
        // that.
        if (!console->is_shared && !console->info.simulated)
            IK_TRY(pass_events_on(console, &wait));
        blocking_calls_collect(console, false);
        wait_for(&wait, ready, POLLIN);
        IK_TRY(sleep_for_work(console, &wait));
    }
    return ICEKEYS_OK;
}

icekeys_status console_run(struct console *console)
{
    catch_signals();
    int ready = console->is_shared ? -1 : icekeys_media_use_workers(console->media);
    if (!console->is_shared)
        IK_TRY(console_check_media(console, ready));
    IK_TRY(run_passes(console, console->info.simulated ? -1 : ready));
    const icekeys_media_stats stats = console_media_stats(console);
    return stats.commits_sent < stats.commits_requested ? console_commit_if_ok(console, ICEKEYS_OK)
                                                        : ICEKEYS_OK;
}

#include "console/console.h"

#include "base/util.h"
#include "console/blocking_call.h"
#include "console/log.h"
#include "console/signals.h"

#include <string.h>
#include <unistd.h>

enum { SIGNAL_CHECK_US = 50000, LONGEST_WAIT_FOR_WORKERS_US = 2000000, WORKER_CHECK_US = 1000 };

icekeys_status console_begin(struct console *console)
{
    console->info.size = sizeof console->info;
    IK_TRY(console_check(console, icekeys_get_info(console->panel, &console->info)));
    console->is_virtual = console_board_info(console, 0).is_virtual;
    console->media = icekeys_media_new(console->panel);
    return console->media ? ICEKEYS_OK : ik_fail_memory(&console->error);
}

// A service keeps running without its boards, so stopping it while one is lost is not an error.
static icekeys_status ignore_lost_board(const struct console *console, icekeys_status status)
{
    bool is_ignored = status == ICEKEYS_ERROR_LINK && console->is_service && was_interrupted();
    return is_ignored ? ICEKEYS_OK : status;
}

static bool workers_finish(struct console *console)
{
    icekeys_media_stop(console->media, NULL, 0);
    uint64_t end_us = ik_monotonic_us() + LONGEST_WAIT_FOR_WORKERS_US;
    while (console_media_stats(console).busy_workers > 0 && ik_monotonic_us() < end_us)
        usleep(WORKER_CHECK_US);
    return console_media_stats(console).busy_workers == 0;
}

icekeys_status console_close(struct console *console)
{
    blocking_calls_collect(console, true);
    console->has_stuck_worker = !workers_finish(console);
    if (console->has_stuck_worker)
        return ICEKEYS_OK;
    icekeys_media_free(console->media);
    icekeys_status status = ignore_lost_board(console, icekeys_close(console->panel));
    console->panel = NULL;
    console->media = NULL;
    return status;
}

icekeys_status console_check(struct console *console, icekeys_status status)
{
    if (status < 0)
        ik_set_error(&console->error, status, "%s", icekeys_error(console->panel));
    return status < 0 ? status : ICEKEYS_OK;
}

icekeys_media_stats console_media_stats(const struct console *console)
{
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(console->media, &stats);
    return stats;
}

icekeys_key_info console_key_info(struct console *console, int key)
{
    icekeys_key_info info = {.size = sizeof info};
    icekeys_get_key_info(console->panel, key, &info);
    return info;
}

icekeys_board_info console_board_info(struct console *console, int board)
{
    icekeys_board_info info = {.size = sizeof info};
    icekeys_get_board_info(console->panel, board, &info);
    return info;
}

bool console_is_lost_tile(struct console *console, int board)
{
    const icekeys_board_info info = console_board_info(console, board);
    return info.is_tile && info.is_lost;
}

icekeys_status console_check_media(struct console *console, int status)
{
    if (status < 0)
        return ik_fail(&console->error, (icekeys_status)status, "%s",
                       icekeys_media_error(console->media));
    const char *warnings = icekeys_media_warning(console->media);
    if (warnings && !console->is_quiet && !console->is_service && !console->is_in_batch)
        log_warnings(warnings);
    for (const char *line = warnings; line && *line;) {
        int length = (int)strcspn(line, "\n");
        ik_warn(&console->warnings, "%.*s", length, line);
        line += length + (line[length] == '\n');
    }
    return ICEKEYS_OK;
}

icekeys_status console_parse_color(struct console *console, const char *text, uint8_t rgb[3])
{
    icekeys_status status = icekeys_parse_color(text, rgb);
    return status == ICEKEYS_OK ? status
                                : ik_fail(&console->error, status, "%s", icekeys_media_error(NULL));
}

icekeys_status console_wait_shown(struct console *console)
{
    return console_check(
        console,
        ignore_lost_board(console, icekeys_wait_shown(console->panel, ICEKEYS_NO_TIMEOUT)));
}

icekeys_status console_wait_despite_lost_tiles(struct console *console)
{
    icekeys_status status = console_wait_shown(console);
    int lost_tiles = 0;
    for (int number = 0; number < console->info.boards && status == ICEKEYS_ERROR_LINK; number++)
        lost_tiles += console_is_lost_tile(console, number);
    return lost_tiles > 0 && lost_tiles < console->info.boards ? ICEKEYS_OK : status;
}

icekeys_status console_commit_if_ok(struct console *console, icekeys_status staged)
{
    IK_TRY(console_check(console, staged));
    if (console->is_in_batch)
        return ICEKEYS_OK;
    icekeys_status status = icekeys_media_commit(console->media);
    if (status != ICEKEYS_ERROR_LINK || !console->is_service || console->info.simulated)
        return console_check_media(console, status);
    console_warn_of_lost_board(console);
    return ICEKEYS_OK;
}

void console_warn_of_lost_board(struct console *console)
{
    ik_warn(&console->warnings, "the keys will show this once their board is back");
}

icekeys_status console_sleep_until(struct console *console, uint64_t time_us)
{
    for (uint64_t now; !was_interrupted() && (now = icekeys_time_us(console->panel)) < time_us;)
        IK_TRY(console_check(
            console, icekeys_sleep_until(console->panel, IK_MIN(time_us, now + SIGNAL_CHECK_US))));
    return ICEKEYS_OK;
}

const char *console_clock_name(const struct console *console)
{
    if (console->info.simulated)
        return "simulated time";
    return console->is_virtual ? "real time, on a virtual board" : "real time";
}

#include "cli/commands/playback.h"

#include "console/signals.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static icekeys_media_stats print_counts(struct console *console, FILE *out)
{
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(console->media, &stats);
    fprintf(out, "%" PRIu64 " frame%s shown, %" PRIu64 " dropped", stats.frames_shown,
            stats.frames_shown == 1 ? "" : "s", stats.frames_dropped);
    if (stats.frames_damaged > 0)
        fprintf(out, ", %" PRIu64 " damaged", stats.frames_damaged);
    return stats;
}

static icekeys_status tick_to_end(struct console *console, bool with_progress)
{
    time_t reported = time(NULL);
    while (!was_interrupted()) {
        uint64_t next_us = 0;
        int going = icekeys_media_tick(console->media, &next_us);
        if (with_progress && icekeys_media_warning(console->media))
            fputs("\033[K", stderr);
        icekeys_status status = console_check_media(console, going);
        if (going <= 0)
            return was_interrupted() ? ICEKEYS_OK : status;
        if (with_progress && time(NULL) != reported) {
            reported = time(NULL);
            print_counts(console, stderr);
            fputc('\r', stderr);
        }
        IK_TRY(console_sleep_until(console, next_us));
    }
    return ICEKEYS_OK;
}

icekeys_status play_to_end(struct cli *cli, int clips)
{
    bool with_summary = clips > 0;
    struct console *console = &cli->console;
    if (cli->in_pipe)
        return ICEKEYS_OK;
    catch_signals();
    // The first frame may have to start the keys up, and so does not count towards the rate.
    IK_TRY(console_commit_if_ok(console, ICEKEYS_OK));
    IK_TRY(console_wait_despite_lost_tiles(console));
    uint64_t began_us = icekeys_time_us(console->panel);

    bool with_progress = with_summary && isatty(STDERR_FILENO);
    icekeys_status status = tick_to_end(console, with_progress);
    if (with_progress)
        fputs("\033[K", stderr);
    IK_TRY(status);
    IK_TRY(console_wait_despite_lost_tiles(console));
    if (!with_summary)
        return ICEKEYS_OK;

    double seconds = (double)(icekeys_time_us(console->panel) - began_us) / 1e6;
    uint64_t shown = print_counts(console, stdout).frames_shown;
    if (shown > (uint64_t)clips && seconds > 0)
        printf(", %.1f frames/s in %s", (double)(shown - (uint64_t)clips) / seconds,
               console_clock_name(console));
    putchar('\n');
    return ICEKEYS_OK;
}

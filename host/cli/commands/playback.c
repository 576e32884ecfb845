// Runs clips and scrolling labels in the foreground.
#include "cli/call/cli.h"

#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

static icekeys_media_stats print_counts(struct cli *cli, FILE *out)
{
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(cli->media, &stats);
    fprintf(out, "%" PRIu64 " frame%s shown, %" PRIu64 " dropped", stats.frames_shown,
            stats.frames_shown == 1 ? "" : "s", stats.frames_dropped);
    return stats;
}

static icekeys_status tick_to_end(struct cli *cli, bool with_progress)
{
    time_t reported = time(NULL);
    while (!cli_interrupted()) {
        uint64_t next_us = 0;
        int going = icekeys_media_tick(cli->media, &next_us);
        if (going <= 0)
            return cli_interrupted() ? ICEKEYS_OK : cli_check_media(cli, going);
        if (with_progress && time(NULL) != reported) {
            reported = time(NULL);
            print_counts(cli, stderr);
            fputc('\r', stderr);
        }
        IK_TRY(cli_sleep_until(cli, next_us));
    }
    return ICEKEYS_OK;
}

icekeys_status play_to_end(struct cli *cli, bool with_summary)
{
    if (cli->in_pipe)
        return ICEKEYS_OK;
    cli_catch_signals();
    // The first frame may have to start the keys up, and so does not count towards the rate.
    IK_TRY(cli_commit_if_ok(cli, ICEKEYS_OK));
    IK_TRY(cli_wait_shown(cli));
    uint64_t began_us = icekeys_time_us(cli->panel);

    bool with_progress = with_summary && isatty(STDERR_FILENO);
    icekeys_status status = tick_to_end(cli, with_progress);
    if (with_progress)
        fputs("\033[K", stderr);
    IK_TRY(status);
    IK_TRY(cli_wait_shown(cli));
    if (!with_summary)
        return ICEKEYS_OK;

    double seconds = (double)(icekeys_time_us(cli->panel) - began_us) / 1e6;
    uint64_t shown = print_counts(cli, stdout).frames_shown,
             clips = (uint64_t)cli->arguments.word_count - 1;
    if (shown > clips && seconds > 0)
        printf(", %.1f frames/s in %s", (double)(shown - clips) / seconds, cli_clock_name(cli));
    putchar('\n');
    return ICEKEYS_OK;
}

// Commands as lines in, replies and key events as JSON lines out, over one open panel.
#include "base/text.h"
#include "base/util.h"
#include "cli/commands/table.h"
#include "fronts/common/json_output.h"
#include "fronts/common/line_reader.h"

#include <stdlib.h>
#include <string.h>

// Input and events wait no longer than this for each other.
enum { SLICE_MS = 2 };

// `line` is 0 for a clip that failed long after its line had its reply.
static void print_reply(int64_t line, icekeys_status status, const char *error)
{
    json_object *reply = json_object_new_object();
    if (line > 0) {
        json_add_integer(reply, "line", line);
        json_object_object_add(reply, "ok", json_object_new_boolean(status == ICEKEYS_OK));
    } else {
        json_add_text(reply, "event", "error");
    }
    if (status != ICEKEYS_OK) {
        char *text = ik_to_utf8(error, strlen(error), "ISO-8859-1");
        json_add_text(reply, "error", text);
        free(text);
    }
    json_print_line(reply);
}

// Plays what is due, and then prints events, waiting for one up to `until_us`.
static icekeys_status serve(struct cli *cli, uint64_t until_us, int *going)
{
    uint64_t next_us = 0;
    *going = icekeys_media_tick(cli->media, &next_us);
    // A lost board has an event of its own.
    if (*going < 0 && *going != ICEKEYS_ERROR_LINK)
        print_reply(0, (icekeys_status)*going, icekeys_media_error(cli->media));

    uint64_t slice_end = icekeys_time_us(cli->panel) + SLICE_MS * UINT64_C(1000);
    IK_TRY(cli_sleep_until(cli, IK_MIN(slice_end, IK_MIN(next_us, until_us))));
    icekeys_event event;
    int result = 0;
    while ((result = icekeys_next_event(cli->panel, &event, 0)) > 0)
        print_event(cli, &event);
    return cli_check(cli, (icekeys_status)result);
}

icekeys_status pipe_wait_until(struct cli *cli, uint64_t time_us)
{
    for (int going = 0; !cli_interrupted() && icekeys_time_us(cli->panel) < time_us;)
        IK_TRY(serve(cli, time_us, &going));
    return ICEKEYS_OK;
}

static icekeys_status run_line(struct cli *cli, struct line_reader *reader)
{
    if (reader->length > LONGEST_LINE)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "the line is too long: keep it within %d bytes", LONGEST_LINE);
    if (strlen(reader->line) < reader->length)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "the line holds a zero byte: write it in UTF-8");
    char *words[4 * MAX_CLIPS];
    int count = 0;
    char *line = reader->line + (strncmp(reader->line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    IK_TRY(split_words(line, words, IK_COUNT(words), &count, &cli->error));
    IK_TRY(parse_arguments(&cli->arguments, count, words, &cli->error));
    return run_command(cli);
}

static bool says_nothing(const struct line_reader *reader)
{
    size_t blanks = strspn(reader->line, " \t\r");
    return blanks == reader->length || reader->line[blanks] == '#';
}

static icekeys_status run_lines(struct cli *cli, struct line_reader *reader)
{
    int going = 0;
    // Simulated time would race ahead of the script if nothing here waited in real time.
    int wait_ms = cli->info.simulated ? SLICE_MS : 0;
    for (int64_t number = 0; !reader->ended && !cli_interrupted();) {
        bool has_line = read_line(reader, wait_ms);
        number += has_line;
        if (has_line && !says_nothing(reader)) {
            icekeys_status status = run_line(cli, reader);
            print_reply(number, status, cli->error.text);
        }
        IK_TRY(serve(cli, has_line || reader->end == sizeof reader->unread ? 0 : IK_NEVER, &going));
    }

    icekeys_media_stats stats = {.size = sizeof stats};
    do {
        IK_TRY(serve(cli, IK_NEVER, &going));
        icekeys_media_get_stats(cli->media, &stats);
    } while (!cli_interrupted() && going != ICEKEYS_ERROR_LINK &&
             (going < 0 || going > stats.looping));
    return ICEKEYS_OK;
}

icekeys_status command_pipe(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    cli_catch_signals();
    struct line_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return ik_fail_memory(&cli->error);
    const struct arguments own = cli->arguments;
    cli->in_pipe = true;
    icekeys_status status = run_lines(cli, reader);
    cli->arguments = own;
    free(reader);
    return status;
}

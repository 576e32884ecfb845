#include "fronts/pipe/pipe.h"

#include "base/text.h"
#include "base/util.h"
#include "console/signals.h"
#include "fronts/common/event_output.h"
#include "fronts/common/json_output.h"
#include "fronts/common/line_reader.h"

#include <stdlib.h>
#include <string.h>

// Input and events wait no longer than this for each other.
enum { SLICE_MS = 2 };
enum { MOST_WORDS = 1024 };

// `line` is 0 for a clip that failed long after its line had its reply.
static void print_reply(int64_t line, icekeys_status status, const char *error)
{
    json_object *reply = json_object_new_object();
    if (line > 0) {
        json_add_integer(reply, "line", line);
        json_add_flag(reply, "ok", status == ICEKEYS_OK);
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
static icekeys_status serve(struct console *console, uint64_t until_us, int *going)
{
    uint64_t next_us = 0;
    *going = icekeys_media_tick(console->media, &next_us);
    // A lost board has an event of its own.
    if (*going < 0 && *going != ICEKEYS_ERROR_LINK)
        print_reply(0, (icekeys_status)*going, icekeys_media_error(console->media));

    uint64_t slice_end = icekeys_time_us(console->panel) + SLICE_MS * UINT64_C(1000);
    IK_TRY(console_sleep_until(console, IK_MIN(slice_end, IK_MIN(next_us, until_us))));
    icekeys_event event;
    int result = 0;
    while ((result = icekeys_next_event(console->panel, &event, 0)) > 0)
        print_event(console, &event, true);
    return console_check(console, (icekeys_status)result);
}

icekeys_status pipe_wait_until(struct console *console, uint64_t time_us)
{
    for (int going = 0; !was_interrupted() && icekeys_time_us(console->panel) < time_us;)
        IK_TRY(serve(console, time_us, &going));
    return ICEKEYS_OK;
}

static icekeys_status run_line(struct console *console, struct line_reader *reader,
                               struct pipe_commands commands)
{
    if (reader->length > LONGEST_LINE)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "the line is too long: keep it within %d bytes", LONGEST_LINE);
    if (strlen(reader->line) < reader->length)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "the line holds a zero byte: write it in UTF-8");
    char *words[MOST_WORDS];
    int count = 0;
    char *line = reader->line + (strncmp(reader->line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    IK_TRY(split_words(line, words, IK_COUNT(words), &count, &console->error));
    return commands.run(commands.context, count, words);
}

static bool says_nothing(const struct line_reader *reader)
{
    size_t blanks = strspn(reader->line, " \t\r");
    return blanks == reader->length || reader->line[blanks] == '#';
}

static icekeys_status run_lines(struct console *console, struct line_reader *reader,
                                struct pipe_commands commands)
{
    int going = 0;
    // Simulated time would race ahead of the script if nothing here waited in real time.
    int wait_ms = console->info.simulated ? SLICE_MS : 0;
    for (int64_t number = 0; !reader->ended && !was_interrupted();) {
        bool has_line = read_line(reader, wait_ms);
        number += has_line;
        if (has_line && !says_nothing(reader)) {
            icekeys_status status = run_line(console, reader, commands);
            print_reply(number, status, console->error.text);
        }
        IK_TRY(serve(console, has_line || reader->end == sizeof reader->unread ? 0 : IK_NEVER,
                     &going));
    }

    icekeys_media_stats stats = {.size = sizeof stats};
    do {
        IK_TRY(serve(console, IK_NEVER, &going));
        icekeys_media_get_stats(console->media, &stats);
    } while (!was_interrupted() && going != ICEKEYS_ERROR_LINK &&
             (going < 0 || going > stats.looping));
    return ICEKEYS_OK;
}

icekeys_status pipe_run(struct console *console, struct pipe_commands commands)
{
    struct line_reader *reader = calloc(1, sizeof *reader);
    if (!reader)
        return ik_fail_memory(&console->error);
    icekeys_status status = run_lines(console, reader, commands);
    free(reader);
    return status;
}

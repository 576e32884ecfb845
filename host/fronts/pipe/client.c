#include "fronts/pipe/client.h"

#include "base/util.h"
#include "fronts/common/event_output.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH_LINES_PER_TURN = 64, DELAY_POLL_US = 500 };

struct client *client_new(struct console *console, struct commands commands, int in, int out)
{
    static uint32_t count;
    struct client *client = calloc(1, sizeof *client);
    if (client) {
        client->number = ++count;
        client->console = console;
        client->commands = commands;
        client->reader.descriptor = in;
        client->reader.longest = LONGEST_LINE;
        client->outbox.descriptor = out;
    }
    return client;
}

static ssize_t receive_with_files(void *context, void *bytes, size_t size)
{
    struct client *client = context;
    return passed_files_receive(&client->passed, client->reader.descriptor, bytes, size);
}

void client_share_panel(struct client *client)
{
    client->shares_panel = true;
    client->reader.read = receive_with_files;
    client->reader.context = client;
}

void client_free(struct client *client)
{
    line_reader_release(&client->reader);
    outbox_release(&client->outbox);
    batch_abandon(&client->batch);
    blocking_call_release(&client->blocking_call);
    saved_lines_clear(&client->lines);
    passed_files_close(&client->passed, true);
    free(client->words);
    free(client->delay.keys);
    json_object_put(client->reply);
    free(client);
}

void client_send(struct client *client, json_object *line)
{
    char *text = json_line_of(line);
    outbox_add(&client->outbox, "%s", text ? text : "{}");
    free(text);
}

void client_send_event(struct client *client, const icekeys_event *event)
{
    client_send(client, json_describe_event(client->console, event));
}

// A batch's tag holds the number of its client, above the low 32 bits of its line's number.
static uint64_t tag_of_line(const struct client *client)
{
    return (uint64_t)client->number << 32 | (uint32_t)client->line_number;
}

bool client_has_started(const struct client *client, const struct clip_report *report)
{
    return report->tag >> 32 == client->number;
}

void client_send_clip_report(struct client *client, const struct clip_report *report)
{
    const char *kind = report->is_error ? "error" : "warning";
    json_object *event = json_object_new_object();
    json_add_text(event, "event", kind);
    json_add_message(event, kind, report->text);
    uint32_t lines_ago = (uint32_t)(tag_of_line(client) - report->tag);
    if (client_has_started(client, report))
        json_add_integer(event, "line", client->line_number - lines_ago);
    client_send(client, event);
}

// ---- Delayed replies

static icekeys_stats stats_of(const struct client *client)
{
    icekeys_stats stats = {.size = sizeof stats};
    icekeys_get_stats(client->console->panel, &stats);
    return stats;
}

void client_delay_reply_until(struct client *client, uint64_t time_us)
{
    client->delay.is_on = true;
    client->delay.until_us = time_us;
}

static void delay_reply_until_sent(struct client *client)
{
    client->delay.is_on = true;
    client->delay.until_sent = console_media_stats(client->console).commits_requested;
}

void client_delay_reply_until_shown(struct client *client)
{
    delay_reply_until_sent(client);
    client->delay.for_showing = true;
}

static bool awaits_board(struct client *client)
{
    struct reply_delay *delay = &client->delay;
    if (console_media_stats(client->console).commits_sent < delay->until_sent)
        return true;
    const icekeys_stats stats = stats_of(client);
    if (delay->for_showing)
        delay->until_shown = stats.commits;
    delay->for_showing = false;
    return stats.commits_shown < delay->until_shown;
}

icekeys_status client_delay_reply_for_clips(struct client *client, const int *keys, size_t count)
{
    struct reply_delay *delay = &client->delay;
    delay->keys = calloc(count + 1, sizeof keys[0]);
    if (!delay->keys)
        return ik_fail_memory(&client->console->error);
    memcpy(delay->keys, keys, count * sizeof keys[0]);
    delay->key_count = count;
    delay->is_on = delay->for_clips = true;
    return ICEKEYS_OK;
}

static void send_reply_if_due(struct client *client, struct wait *wait)
{
    struct reply_delay *delay = &client->delay;
    uint64_t now = icekeys_time_us(client->console->panel);
    if (delay->for_clips &&
        icekeys_media_count_playing(client->console->media, delay->keys, delay->key_count) == 0) {
        delay->for_clips = false;
        client_delay_reply_until_shown(client);
    }
    if (now < delay->until_us) {
        wait_at_most(wait, delay->until_us - now);
    } else if (delay->for_clips || awaits_board(client)) {
        wait_at_most(wait, delay->for_clips ? 20 * DELAY_POLL_US : DELAY_POLL_US);
    } else {
        free(delay->keys);
        *delay = (struct reply_delay){.is_on = false};
        client_send(client, client->reply);
        client->reply = NULL;
    }
}

// ---- Lines

static icekeys_status parse(struct client *client, char *line, bool *only_stages)
{
    free(client->words);
    if (!(client->words = calloc(most_words_in(line) + 1, sizeof client->words[0])))
        return ik_fail_memory(&client->console->error);
    int count = 0;
    IK_TRY(split_words(line, client->words, &count, &client->console->error));
    return client->commands.parse(client->commands.context, count, client->words, only_stages);
}

// Parsing splits a line in place, and a later attempt needs it whole, so this works on a copy.
static icekeys_status run_line(struct client *client, const char *text)
{
    char *line = strdup(text);
    bool only_stages = false;
    icekeys_status status =
        line ? parse(client, line, &only_stages) : ik_fail_memory(&client->console->error);
    if (status == ICEKEYS_OK)
        status = client->commands.run(client->commands.context, client);
    free(line);
    return status;
}

static icekeys_status run_saved_lines(void *context)
{
    struct client *client = context;
    struct ik_error *error = &client->console->error;
    size_t offset = 0;
    int64_t number = 0;
    client->chosen_keys = 0;
    for (const char *text; (text = saved_lines_next(&client->lines, &offset, &number));) {
        icekeys_status status = run_line(client, text);
        const struct ik_error cause = *error;
        if (status != ICEKEYS_OK && number != client->line_number)
            ik_set_error(error, status, "nothing has changed, because of line %" PRId64 ": %s",
                         number, cause.text);
        IK_TRY(status);
    }
    return ICEKEYS_OK;
}

static icekeys_status draw_lines(struct client *client)
{
    client->batch = (struct batch){run_saved_lines, client, tag_of_line(client), NULL};
    return batch_try(&client->batch, client->console);
}

static icekeys_status take_command(struct client *client, char *line)
{
    struct ik_error *error = &client->console->error;
    bool only_stages = false;
    if (client->shares_panel && client->lines.count == MOST_SHARED_BATCH_LINES)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the batch is too long: keep it within %d lines", MOST_SHARED_BATCH_LINES);
    IK_TRY(saved_lines_add(&client->lines, client->line_number, line, error));
    IK_TRY(parse(client, line, &only_stages));
    if (!client->is_in_batch)
        return only_stages ? draw_lines(client)
                           : client->commands.run(client->commands.context, client);
    if (!only_stages)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "this command acts at once: put it before begin or after commit");
    return ICEKEYS_OK;
}

static icekeys_status commit_batch(struct client *client)
{
    if (client->refused_line > 0)
        return ik_fail(&client->console->error, ICEKEYS_ERROR_ARGUMENT,
                       "nothing has changed, because line %" PRId64 " was refused",
                       client->refused_line);
    return draw_lines(client);
}

static bool is_just(const char *line, const char *word)
{
    const char *start = line + strspn(line, " \t"), *end = start + strcspn(start, " \t\r");
    return (size_t)(end - start) == strlen(word) && strncmp(start, word, strlen(word)) == 0 &&
           !end[strspn(end, " \t\r")];
}

static icekeys_status take_line(struct client *client)
{
    const struct line_reader *reader = &client->reader;
    struct ik_error *error = &client->console->error;
    if (reader->is_too_long)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the line is too long: keep it within %d bytes", LONGEST_LINE);
    if (strlen(reader->line) < reader->length)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the line holds a zero byte: write it in UTF-8");

    char *line = reader->line + (strncmp(reader->line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    bool begins = is_just(line, "begin"), commits = is_just(line, "commit");
    if (!begins && !commits && !is_just(line, "abort"))
        return take_command(client, line);
    if (begins == client->is_in_batch)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "%s",
                       begins ? "a batch has been begun already: commit or abort it"
                              : "there is no batch: begin one first");
    client->is_in_batch = begins;
    return commits ? commit_batch(client) : ICEKEYS_OK;
}

// Prepares the reply to the current line, unless the line is not ready.
static void answer_line(struct client *client, icekeys_status status)
{
    const struct console *console = client->console;
    client->repeats_line = status == ICEKEYS_ERROR_NOT_READY && !batch_is_waiting(&client->batch);
    if (client_is_working(client))
        return;
    blocking_call_release(&client->blocking_call);
    if (!client->is_in_batch) {
        saved_lines_clear(&client->lines);
        passed_files_close(&client->passed, false);
        client->refused_line = 0;
    } else if (status != ICEKEYS_OK && client->refused_line == 0) {
        client->refused_line = client->line_number;
    }

    client->reply = json_object_new_object();
    json_add_integer(client->reply, "line", client->line_number);
    json_add_flag(client->reply, "ok", status == ICEKEYS_OK);
    if (status != ICEKEYS_OK)
        json_add_message(client->reply, "error", console->error.text);
    if (status != ICEKEYS_OK && client->shares_panel)
        json_add_integer(client->reply, "status", status);
    if (status == ICEKEYS_OK && console->warnings.text[0])
        json_add_message(client->reply, "warning", console->warnings.text);
    client->delay.is_on = true;
    if (client->is_in_batch || status != ICEKEYS_OK)
        return;
    if (client->shares_panel)
        client_delay_reply_until_shown(client);
    else
        delay_reply_until_sent(client);
}

static bool says_nothing(const struct line_reader *reader)
{
    size_t blanks = strspn(reader->line, " \t\r");
    return !reader->is_too_long && (blanks == reader->length || reader->line[blanks] == '#');
}

bool client_is_working(const struct client *client)
{
    return batch_is_waiting(&client->batch) || client->repeats_line;
}

static bool is_answering(const struct client *client)
{
    return client_is_working(client) || client->delay.is_on;
}

static bool may_be_read(const struct client *client)
{
    return !is_answering(client) && !outbox_is_backed_up(&client->outbox);
}

// Returns false if no line has come. A service ignores an unfinished last line, because its client
// may have died while writing it.
static bool take_next_line(struct client *client)
{
    struct line_reader *reader = &client->reader;
    if (!may_be_read(client) || !read_line(reader, 0) ||
        (!reader->is_whole && client->shares_panel))
        return false;
    client->line_number++;
    client->line_since_us = ik_monotonic_us();
    client->console->warnings.text[0] = '\0';
    if (!reader->is_too_long &&
        strncmp(reader->line, PASSED_FILE_PREFIX, strlen(PASSED_FILE_PREFIX)) == 0)
        passed_files_name(&client->passed, reader->line + strlen(PASSED_FILE_PREFIX));
    else if (!says_nothing(reader))
        answer_line(client, take_line(client));
    return true;
}

static void go_on_with_line(struct client *client)
{
    const struct blocking_call *call = client->blocking_call;
    client->console->warnings.text[0] = '\0';
    if (batch_is_waiting(&client->batch))
        answer_line(client, batch_try(&client->batch, client->console));
    else if (client->repeats_line && (!call || call->has_ended))
        answer_line(client, run_saved_lines(client));
}

void client_serve(struct client *client, struct wait *wait)
{
    go_on_with_line(client);
    // The lines of an open batch are only checked and saved, so several share a turn.
    for (int lines = 1;; lines++) {
        bool has_taken = take_next_line(client);
        if (client->delay.is_on)
            send_reply_if_due(client, wait);
        if (!has_taken || !client->is_in_batch || lines == BATCH_LINES_PER_TURN)
            break;
    }
    if (client->repeats_line)
        wait_at_most(wait, BLOCKING_CALL_POLL_US);
    outbox_flush(&client->outbox, wait);
    if (may_be_read(client))
        wait_for_lines(wait, &client->reader);
}

bool client_has_ended(const struct client *client)
{
    return client->reader.ended && !is_answering(client) && client->outbox.length == 0;
}

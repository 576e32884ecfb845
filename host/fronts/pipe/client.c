#include "fronts/pipe/client.h"

#include "base/util.h"
#include "fronts/common/event_output.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORDS = 1024, DELAY_POLL_US = 500 };

struct client *client_new(struct console *console, struct commands commands, int in, int out)
{
    struct client *client = calloc(1, sizeof *client);
    if (client) {
        client->console = console;
        client->commands = commands;
        client->reader.descriptor = in;
        client->reader.longest = LONGEST_LINE;
        client->outbox.descriptor = out;
    }
    return client;
}

static void end_batch(struct batch *batch)
{
    free(batch->bytes);
    *batch = (struct batch){.is_open = false};
}

void client_free(struct client *client)
{
    line_reader_release(&client->reader);
    outbox_release(&client->outbox);
    end_batch(&client->batch);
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

void client_send_clip_error(struct client *client, const char *cause)
{
    json_object *event = json_object_new_object();
    json_add_text(event, "event", "error");
    json_add_message(event, "error", cause);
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

void client_delay_reply_until_shown(struct client *client)
{
    client->delay.is_on = true;
    client->delay.until_shown = stats_of(client).commits;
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
    } else if (delay->for_clips || stats_of(client).commits_shown < delay->until_shown) {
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
    char *words[MOST_WORDS];
    int count = 0;
    IK_TRY(split_words(line, words, IK_COUNT(words), &count, &client->console->error));
    return client->commands.parse(client->commands.context, count, words, only_stages);
}

static icekeys_status run_alone(struct client *client, char *line)
{
    bool only_stages = false;
    IK_TRY(parse(client, line, &only_stages));
    if (!only_stages)
        return client->commands.run(client->commands.context, client);
    IK_TRY(console_begin_batch(client->console));
    return console_end_batch(client->console,
                             client->commands.run(client->commands.context, client));
}

static icekeys_status add_to_batch(struct client *client, char *line)
{
    struct batch *batch = &client->batch;
    struct ik_error *error = &client->console->error;
    size_t size = strlen(line) + 1, length = batch->length + sizeof client->line_number + size;
    if (length > LARGEST_BATCH)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the batch is too large: keep it within %d bytes", LARGEST_BATCH);
    if (length > batch->room) {
        size_t room = IK_MIN(2 * length, (size_t)LARGEST_BATCH);
        char *bytes = realloc(batch->bytes, room);
        if (!bytes)
            return ik_fail_memory(error);
        batch->bytes = bytes;
        batch->room = room;
    }
    memcpy(mempcpy(batch->bytes + batch->length, &client->line_number, sizeof client->line_number),
           line, size);

    bool only_stages = false;
    IK_TRY(parse(client, line, &only_stages));
    if (!only_stages)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "this command acts at once: put it before begin or after commit");
    batch->length = length;
    return ICEKEYS_OK;
}

static icekeys_status stage_batch(struct client *client)
{
    struct ik_error *error = &client->console->error;
    for (size_t at = 0; at < client->batch.length;) {
        int64_t number = 0;
        bool only_stages = false;
        char *line = client->batch.bytes + at + sizeof number;
        memcpy(&number, line - sizeof number, sizeof number);
        at += sizeof number + strlen(line) + 1;
        icekeys_status status = parse(client, line, &only_stages);
        if (status == ICEKEYS_OK)
            status = client->commands.run(client->commands.context, client);
        if (status != ICEKEYS_OK) {
            const struct ik_error cause = *error;
            return ik_fail(error, status, "nothing has changed, because of line %" PRId64 ": %s",
                           number, cause.text);
        }
    }
    return ICEKEYS_OK;
}

static icekeys_status commit_batch(struct client *client)
{
    struct console *console = client->console;
    if (client->batch.refused_line > 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "nothing has changed, because line %" PRId64 " was refused",
                       client->batch.refused_line);
    IK_TRY(console_begin_batch(console));
    return console_end_batch(console, stage_batch(client));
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
    struct batch *batch = &client->batch;
    if (reader->is_too_long)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the line is too long: keep it within %d bytes", LONGEST_LINE);
    if (strlen(reader->line) < reader->length)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the line holds a zero byte: write it in UTF-8");

    char *line = reader->line + (strncmp(reader->line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0);
    bool begins = is_just(line, "begin"), commits = is_just(line, "commit");
    if (!begins && !commits && !is_just(line, "abort"))
        return batch->is_open ? add_to_batch(client, line) : run_alone(client, line);
    if (begins == batch->is_open)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "%s",
                       begins ? "a batch has been begun already: commit or abort it"
                              : "there is no batch: begin one first");
    icekeys_status status = commits ? commit_batch(client) : ICEKEYS_OK;
    end_batch(batch);
    batch->is_open = begins;
    return status;
}

static void answer_line(struct client *client)
{
    struct console *console = client->console;
    console->warnings.text[0] = '\0';
    icekeys_status status = take_line(client);
    if (status != ICEKEYS_OK && client->batch.is_open && client->batch.refused_line == 0)
        client->batch.refused_line = client->line_number;

    client->reply = json_object_new_object();
    json_add_integer(client->reply, "line", client->line_number);
    json_add_flag(client->reply, "ok", status == ICEKEYS_OK);
    if (status != ICEKEYS_OK)
        json_add_message(client->reply, "error", console->error.text);
    if (status != ICEKEYS_OK && client->shares_panel)
        json_add_integer(client->reply, "status", status);
    if (status == ICEKEYS_OK && console->warnings.text[0])
        json_add_message(client->reply, "warning", console->warnings.text);
    if (client->shares_panel && !client->batch.is_open && status == ICEKEYS_OK)
        client_delay_reply_until_shown(client);
    client->delay.is_on = true;
}

static bool says_nothing(const struct line_reader *reader)
{
    size_t blanks = strspn(reader->line, " \t\r");
    return !reader->is_too_long && (blanks == reader->length || reader->line[blanks] == '#');
}

static bool may_be_read(const struct client *client)
{
    return !client->delay.is_on && !outbox_is_backed_up(&client->outbox);
}

void client_serve(struct client *client, struct wait *wait)
{
    struct line_reader *reader = &client->reader;
    // A service ignores an unfinished last line, because its client may have died while writing it.
    if (may_be_read(client) && read_line(reader, 0) &&
        (reader->is_whole || !client->shares_panel)) {
        client->line_number++;
        if (!says_nothing(reader))
            answer_line(client);
    }
    if (client->delay.is_on)
        send_reply_if_due(client, wait);
    outbox_flush(&client->outbox, wait);
    if (may_be_read(client))
        wait_for_lines(wait, reader);
}

bool client_has_ended(const struct client *client)
{
    return client->reader.ended && !client->delay.is_on && client->outbox.length == 0;
}

#include "fronts/common/line_reader.h"

#include "base/util.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool refill(struct line_reader *reader, int timeout_ms)
{
    struct pollfd input = {.fd = reader->descriptor, .events = POLLIN};
    reader->next = reader->end = 0;
    if (reader->ended || poll(&input, 1, timeout_ms) <= 0)
        return false;
    ssize_t count = reader->read
                        ? reader->read(reader->context, reader->unread, sizeof reader->unread)
                        : read(reader->descriptor, reader->unread, sizeof reader->unread);
    reader->ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    reader->end = count > 0 ? (size_t)count : 0;
    return count > 0;
}

// If memory runs out, the line is reported as too long.
static void append(struct line_reader *reader, const char *bytes, size_t count)
{
    size_t needed = reader->length + count + 1;
    reader->is_too_long |= needed > reader->longest + 1;
    if (!reader->is_too_long && needed > reader->room) {
        size_t room = IK_MIN(2 * needed, reader->longest + 1);
        char *line = realloc(reader->line, room);
        reader->is_too_long = !line;
        reader->line = line ? line : reader->line;
        reader->room = line ? room : reader->room;
    }
    if (reader->is_too_long)
        return;
    *(char *)mempcpy(reader->line + reader->length, bytes, count) = '\0';
    reader->length += count;
}

bool read_line(struct line_reader *reader, int timeout_ms)
{
    if (reader->complete) {
        reader->length = 0;
        reader->complete = reader->is_whole = reader->is_too_long = false;
    }
    if (reader->next < reader->end || refill(reader, timeout_ms)) {
        const char *start = reader->unread + reader->next;
        const char *line_end = memchr(start, '\n', reader->end - reader->next);
        size_t count = line_end ? (size_t)(line_end - start) : reader->end - reader->next;
        append(reader, start, count);
        reader->is_whole = line_end != NULL;
        reader->next += count + reader->is_whole;
    }
    reader->complete = reader->is_whole || (reader->ended && reader->length > 0);
    return reader->complete && reader->line;
}

void line_reader_release(struct line_reader *reader)
{
    free(reader->line);
    reader->line = NULL;
    reader->room = reader->length = 0;
}

static const char BLANKS[] = " \t\r";

size_t most_words_in(const char *line)
{
    size_t most = 1;
    for (; *line; line++)
        most += strchr(BLANKS, *line) != NULL;
    return most;
}

icekeys_status split_words(char *line, const char **words, int *count, struct ik_error *error)
{
    for (*count = 0; *(line += strspn(line, BLANKS));) {
        char *out = line, quote = '\0';
        words[(*count)++] = line;
        for (; *line && (quote || !strchr(BLANKS, *line)); line++) {
            if (quote == '"' && line[0] == '\\' && line[1] == '"') {
                *out++ = *++line;
            } else if (quote == '"' && line[0] == '\\' && line[1] == '\\') {
                *out++ = *line++;
                *out++ = *line;
            } else if (*line == quote) {
                quote = '\0';
            } else if (!quote && (*line == '"' || *line == '\'')) {
                quote = *line;
            } else {
                *out++ = *line;
            }
        }
        if (quote)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "a quote is not closed: add %c at its end", quote);
        line += *line != '\0';
        *out = '\0';
    }
    return ICEKEYS_OK;
}

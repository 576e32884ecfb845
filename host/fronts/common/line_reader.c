#include "fronts/common/line_reader.h"

#include "base/util.h"

#include <errno.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

static bool refill(struct line_reader *reader, int timeout_ms)
{
    struct pollfd input = {.fd = reader->descriptor, .events = POLLIN};
    reader->next = reader->end = 0;
    if (reader->ended || poll(&input, 1, timeout_ms) <= 0)
        return false;
    ssize_t count = read(reader->descriptor, reader->unread, sizeof reader->unread);
    reader->ended = count == 0 || (count < 0 && errno != EINTR && errno != EAGAIN);
    reader->end = count > 0 ? (size_t)count : 0;
    return count > 0;
}

bool read_line(struct line_reader *reader, int timeout_ms)
{
    if (reader->complete)
        reader->length = 0;
    reader->complete = false;
    if (reader->next < reader->end || refill(reader, timeout_ms)) {
        while (!reader->complete && reader->next < reader->end) {
            char byte = reader->unread[reader->next++];
            reader->complete = byte == '\n';
            if (!reader->complete && reader->length <= LONGEST_LINE)
                reader->line[reader->length++] = byte;
        }
    }
    reader->complete |= reader->ended && reader->length > 0;
    reader->line[IK_MIN(reader->length, (size_t)LONGEST_LINE)] = '\0';
    return reader->complete;
}

icekeys_status split_words(char *line, char **words, int room, int *count, struct ik_error *error)
{
    static const char blanks[] = " \t\r";
    for (*count = 0; *(line += strspn(line, blanks));) {
        if (*count == room)
            return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                           "too many words: put quotes around text with spaces");
        char *out = words[(*count)++] = line, quote = '\0';
        for (; *line && (quote || !strchr(blanks, *line)); line++) {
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

// Reads lines from a descriptor without blocking, and splits a line into words.
#ifndef IK_FRONTS_COMMON_LINE_READER_H
#define IK_FRONTS_COMMON_LINE_READER_H

#include "base/error.h"

#include <sys/types.h>

// Set the first two members, optionally the next two, and zero the rest.
struct line_reader {
    int descriptor;
    size_t longest;
    ssize_t (*read)(void *context, void *bytes, size_t size); // Replaces read(), unless it is NULL.
    void *context;

    char *line; // Ends with a zero byte.
    size_t length;
    bool is_too_long; // The line exceeded `longest`, and its end was discarded.
    bool is_whole;    // The line ended with a newline, and not with the end of the input.
    bool complete, ended;

    size_t room, next, end;
    char unread[16384];
};

// Returns true if a complete line is in `line`. Waits at most `timeout_ms` for input.
bool read_line(struct line_reader *reader, int timeout_ms);
void line_reader_release(struct line_reader *reader);

// True if input is buffered, so that read_line() can make progress even if the descriptor is not
// readable.
static inline bool line_reader_has_more(const struct line_reader *reader)
{
    return reader->next < reader->end;
}

// Splits the line in place at white space. Quotes hold a word together, and nothing is expanded.
// Between double quotes, \" is a quote. `words` needs room for most_words_in() the line.
icekeys_status split_words(char *line, const char **words, int *count, struct ik_error *error);
size_t most_words_in(const char *line);

#endif

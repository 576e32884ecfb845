// Lines from a descriptor without blocking, and their words.
#ifndef IK_FRONTS_COMMON_LINE_READER_H
#define IK_FRONTS_COMMON_LINE_READER_H

#include "base/error.h"

// Set the first two members, and zero the rest.
struct line_reader {
    int descriptor;
    size_t longest;

    char *line; // Has a zero after it.
    size_t length;
    bool is_too_long; // Its end has been thrown away.
    bool is_whole;    // It has had its line end.
    bool complete, ended;

    size_t room, next, end;
    char unread[16384];
};

// True if a line is complete. Waits for input for at most the time-out.
bool read_line(struct line_reader *reader, int timeout_ms);
void line_reader_release(struct line_reader *reader);

// True if the next call has something to go on with, whatever the descriptor says.
static inline bool line_reader_has_more(const struct line_reader *reader)
{
    return reader->next < reader->end;
}

// Splits in place at blanks. Quotes hold a word together, and nothing is expanded.
// Between double quotes, \" is a quote.
icekeys_status split_words(char *line, char **words, int room, int *count, struct ik_error *error);

#endif

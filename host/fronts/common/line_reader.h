// Lines from a descriptor without blocking, and their words.
#ifndef IK_FRONTS_COMMON_LINE_READER_H
#define IK_FRONTS_COMMON_LINE_READER_H

#include "base/error.h"

enum { LONGEST_LINE = 65536 };

// Starts zeroed, which reads standard input.
struct line_reader {
    int descriptor;
    char line[LONGEST_LINE + 1];
    size_t length; // More than LONGEST_LINE if the line's end was thrown away.
    bool complete, ended;

    char unread[4096];
    size_t next, end;
};

// True if a whole line is in `line`. Waits for input for at most the time-out.
bool read_line(struct line_reader *reader, int timeout_ms);

// Splits in place at blanks. Quotes hold a word together, and nothing is expanded.
// Between double quotes, \" is a quote.
icekeys_status split_words(char *line, char **words, int room, int *count, struct ik_error *error);

#endif

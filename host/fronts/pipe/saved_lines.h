// The lines of a client's batch, kept with their numbers until the batch has been drawn.
#ifndef IK_FRONTS_PIPE_SAVED_LINES_H
#define IK_FRONTS_PIPE_SAVED_LINES_H

#include "base/error.h"

enum { LARGEST_BATCH = 16 << 20 };

// Starts zeroed. Each line is stored as its 64-bit number, its text and a zero byte.
struct saved_lines {
    char *bytes;
    size_t length, room, count;
};

icekeys_status saved_lines_add(struct saved_lines *lines, int64_t number, const char *text,
                               struct ik_error *error);
// Returns the text at `*offset`, which starts as 0, and moves on. Returns NULL after the last line.
const char *saved_lines_next(const struct saved_lines *lines, size_t *offset, int64_t *number);
void saved_lines_clear(struct saved_lines *lines);

#endif

// Writes a file so that a failure leaves the old one as it was.
#ifndef IK_CLI_VIEW_OUTPUT_FILE_H
#define IK_CLI_VIEW_OUTPUT_FILE_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

struct output_file {
    FILE *stream; // NULL if it could not be opened.
    char path[PATH_MAX], temporary[PATH_MAX + 32];
};

void output_file_open(struct output_file *file, const char *path);
// Replaces the old file only if `is_whole` is true and every write succeeded. Otherwise it returns
// false, and errno has the cause.
bool output_file_close(struct output_file *file, bool is_whole);

#endif

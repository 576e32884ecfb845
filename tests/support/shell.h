// Runs command lines as a user would type them. `icekeys` is the sanitized build, whose
// usbfs is the mock.
#ifndef SHELL_H
#define SHELL_H

#include "tests/support/pictures.h"

// Put this before another program's command line to make it use the mock too.
#define ON_THE_MOCK "LD_PRELOAD='" BUILD "/tests/usbfs/mock.so' "

// The texts last until the next command line.
struct outcome {
    int status;
    const char *out, *err;
};

struct outcome shell(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Fails the test unless it ends with status 0. Returns its standard output.
#define shell_ok(...) output_if_ok(shell(__VA_ARGS__), __FILE__, __LINE__)
const char *output_if_ok(struct outcome outcome, const char *file, int line);

// Fails the test unless it ends with this status, no output, and one line of error.
void assert_fails(int status, const char *cause, const char *cure, const char *command_line);

// `measure` is a line of /proc/PID/status, such as VmRSS.
long memory_kb(int process, const char *measure);

// The pixels of a snapshot's keys as one picture, for keys of this size.
struct picture read_snapshot(const char *path, int key_width, int key_height);
// The colour of a key's glass beside its pixels, at the top or the bottom.
const uint8_t *snapshot_color(const char *path, int column, int row, bool lower);

void assert_same_picture(struct picture actual, struct picture expected);

#endif

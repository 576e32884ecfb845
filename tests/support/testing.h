// cmocka, and what most tests need besides.
#ifndef TESTING_H
#define TESTING_H

#include "base/util.h"
#include "icekeys.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

// Without `_Noreturn`, the analyser follows paths on which an assertion has already failed.
_Noreturn void fail_at(const char *file, int line, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define require(condition, ...) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, __VA_ARGS__))

#define assert_contains(text, part) \
    require(strstr(text, part), "\"%s\" is not in \"%s\"", part, text)
#define assert_ok(panel, call) require((call) == ICEKEYS_OK, "%s: %s", #call, icekeys_error(panel))
#define assert_refused(panel, call, status, part) \
    (assert_int_equal(call, status), assert_contains(icekeys_error(panel), part))

// A test that is run once for each family, with the family's name as its state.
#define TEST_WITH(test, name)                  \
    {                                          \
#test " " name, test, NULL, NULL, name \
    }
#define FOR_EACH_FAMILY(test)                                                          \
    TEST_WITH(test, "sb6432"), TEST_WITH(test, "sd3624"), TEST_WITH(test, "nkk64x32"), \
        TEST_WITH(test, "rgb16"), TEST_WITH(test, "lc24")
#define FOR_EACH_KEY_SIZE(test) \
    TEST_WITH(test, "sb6432"), TEST_WITH(test, "sd3624"), TEST_WITH(test, "rgb16")
#define FOR_EACH_LINK(test) TEST_WITH(test, "icebreaker"), TEST_WITH(test, "hx8k")

// The same sequence in every run.
uint32_t random_below(uint32_t limit);
void random_bytes(void *bytes, size_t count);

// As snprintf(), into one of a few buffers that are used in turn.
char *text_of(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Group set-up and tear-down: work in a new, empty directory.
int enter_scratch_directory(void **state);
int leave_scratch_directory(void **state);

int remove_folder(const char *path);
void write_file(const char *path, const void *bytes, size_t count);
void write_text(const char *path, const char *text);
// Ends with an extra zero. Release it with free().
char *read_file(const char *path, size_t *count);

#endif

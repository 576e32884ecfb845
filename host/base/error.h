// An error and its one line of text, filled in where the cause is known.
#ifndef IK_BASE_ERROR_H
#define IK_BASE_ERROR_H

#include "icekeys.h"

struct ik_error {
    icekeys_status status;
    char text[512];
};

// Replaces control characters with '?', so that the text stays on one line and cannot send escape
// sequences to a terminal.
void ik_make_harmless(char *text);

// Formats the text, and passes it through ik_make_harmless() and ik_hide_passwords().
void ik_set_error(struct ik_error *error, icekeys_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

// Sets the error, and evaluates to `status`. It is a macro, so that the compiler can see that the
// result is never ICEKEYS_OK.
#define ik_fail(error, status, ...) (ik_set_error(error, status, __VA_ARGS__), (status))
#define ik_fail_memory(error) ik_fail(error, ICEKEYS_ERROR_SYSTEM, "out of memory")

// Returns from the caller unless the status is ICEKEYS_OK.
#define IK_TRY(call)                   \
    do {                               \
        icekeys_status tried = (call); \
        if (tried != ICEKEYS_OK)       \
            return tried;              \
    } while (0)

// Copies a caller's struct that begins with its size into our version, which must be zeroed. A
// larger struct from a later header is accepted, as long as its extra members are zero.
icekeys_status ik_take_struct(void *ours, size_t our_size, const void *theirs,
                              struct ik_error *error);

#endif

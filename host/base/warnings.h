// Collects the warnings of a call that succeeded.
#ifndef IK_BASE_WARNINGS_H
#define IK_BASE_WARNINGS_H

// Zero this before use. `text` has a line for each warning, with no newline after the last.
struct ik_warnings {
    char text[4096];
};

// Adds a warning, unless it is there already. When room runs out, a last line says that there are
// more. `warnings` may be NULL.
void ik_warn(struct ik_warnings *warnings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif

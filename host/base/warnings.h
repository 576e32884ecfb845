// What was amiss in a call that succeeded.
#ifndef IK_BASE_WARNINGS_H
#define IK_BASE_WARNINGS_H

// Starts zeroed. It has a line for each, with no line end after the last.
struct ik_warnings {
    char text[4096];
};

// Leaves out one that is there already, or for which there is no room. `warnings` may be NULL.
void ik_warn(struct ik_warnings *warnings, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif

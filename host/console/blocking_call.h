// Runs a call that may block, such as reading keys' IDs, on a thread of its own, so that the event
// loop need not wait for it.
#ifndef IK_CONSOLE_BLOCKING_CALL_H
#define IK_CONSOLE_BLOCKING_CALL_H

#include "console/console.h"

#include <pthread.h>
#include <stdatomic.h>

// How often the loop should check whether a call has ended.
enum { BLOCKING_CALL_POLL_US = 500 };

// Make this the first member of a struct from calloc(), and set `run`.
struct blocking_call {
    // Puts the text of a failure in `error`. It must not use the console, which has no lock. If it
    // takes several steps, it should stop once `is_abandoned` is set.
    icekeys_status (*run)(struct blocking_call *call);
    struct ik_error error;
    atomic_bool is_abandoned;

    atomic_bool has_ended;
    icekeys_status status;
    pthread_t thread;
    struct blocking_call *next;
};

// The console then owns the call's memory, even on failure, when `*call` becomes NULL.
icekeys_status blocking_call_start(struct blocking_call **call, struct console *console);
// Returns ICEKEYS_ERROR_NOT_READY while the call runs, and then its status, with the text of a
// failure in the console's error.
icekeys_status blocking_call_result(const struct blocking_call *call, struct console *console);
// Says that the call's result is no longer needed, and sets `*call` to NULL. It does not wait.
void blocking_call_release(struct blocking_call **call);

// Frees the calls that have been released and have ended. With `waits`, it waits for all to end.
void blocking_calls_collect(struct console *console, bool waits);

#endif

// Stages and commits a batch without making the event loop wait. Workers do its drawing, so the
// batch may take several attempts: see "Drawing without waiting" in icekeys_media.h.
#ifndef IK_CONSOLE_BATCH_H
#define IK_CONSOLE_BATCH_H

#include "console/console.h"

// Set `stage`, `context` and optionally `tag`, and zero the rest.
struct batch {
    // Stages everything, and puts the text of a failure in the console's error. It is called once
    // for each attempt, so it must not record that anything is done.
    icekeys_status (*stage)(void *context);
    void *context;
    uint64_t tag;             // See icekeys_request_new().
    icekeys_request *request; // NULL unless the batch waits for a worker.
};

// Makes the next attempt. ICEKEYS_ERROR_NOT_READY means that nothing has changed yet: call it again
// in a later pass of the loop, which wakes by itself when a worker has finished. With any other
// result the batch has ended, and the console's warnings are its own.
icekeys_status batch_try(struct batch *batch, struct console *console);
// Does all the work on this thread, for use before and after the loop.
icekeys_status batch_run(struct batch *batch, struct console *console);
// Gives up a batch that waits. It does nothing to any other.
void batch_abandon(struct batch *batch);

static inline bool batch_is_waiting(const struct batch *batch)
{
    return batch->request != NULL;
}

#endif

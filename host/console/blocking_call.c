#include "console/blocking_call.h"

#include "base/threads.h"

#include <stdlib.h>

static void *run(void *argument)
{
    struct blocking_call *call = argument;
    call->status = call->run(call);
    call->has_ended = true;
    return NULL;
}

icekeys_status blocking_call_start(struct blocking_call **call, struct console *console)
{
    icekeys_status status = ik_start_thread(&(*call)->thread, run, *call, &console->error);
    if (status != ICEKEYS_OK) {
        free(*call);
        *call = NULL;
        return status;
    }
    (*call)->next = console->blocking_calls;
    console->blocking_calls = *call;
    return ICEKEYS_OK;
}

icekeys_status blocking_call_result(const struct blocking_call *call, struct console *console)
{
    if (!call->has_ended)
        return ICEKEYS_ERROR_NOT_READY;
    if (call->status != ICEKEYS_OK)
        console->error = call->error;
    return call->status;
}

void blocking_call_release(struct blocking_call **call)
{
    if (*call)
        (*call)->is_abandoned = true;
    *call = NULL;
}

void blocking_calls_collect(struct console *console, bool waits)
{
    for (struct blocking_call **link = &console->blocking_calls, *call = NULL; (call = *link);) {
        if (waits || (call->is_abandoned && call->has_ended)) {
            *link = call->next;
            pthread_join(call->thread, NULL);
            free(call);
        } else {
            link = &call->next;
        }
    }
}

#include "console/batch.h"

#include "console/log.h"

enum { LONGEST_WORK_MS = 30000 };

// `begun` is the status of the call that began the library's batch.
static icekeys_status stage_and_commit(struct batch *batch, struct console *console,
                                       icekeys_status begun)
{
    IK_TRY(console_check_media(console, begun));
    console->warnings.text[0] = '\0';
    console->is_in_batch = true;
    icekeys_status status = batch->stage(batch->context);
    console->is_in_batch = false;
    if (status != ICEKEYS_OK) {
        icekeys_media_discard(console->media);
        return status;
    }
    IK_TRY(console_commit_if_ok(console, ICEKEYS_OK));
    if (!console->is_service)
        log_warnings(console->warnings.text);
    return ICEKEYS_OK;
}

icekeys_status batch_try(struct batch *batch, struct console *console)
{
    if (!icekeys_request_is_ready(batch->request))
        return ICEKEYS_ERROR_NOT_READY;
    if (!batch->request &&
        !(batch->request = icekeys_request_new(console->media, batch->tag, LONGEST_WORK_MS)))
        return ik_fail_memory(&console->error);
    icekeys_status status = stage_and_commit(batch, console, icekeys_request_begin(batch->request));
    if (status != ICEKEYS_ERROR_NOT_READY)
        batch_abandon(batch);
    return status;
}

icekeys_status batch_run(struct batch *batch, struct console *console)
{
    batch_abandon(batch);
    return stage_and_commit(batch, console, icekeys_media_begin(console->media));
}

void batch_abandon(struct batch *batch)
{
    icekeys_request_free(batch->request);
    batch->request = NULL;
}

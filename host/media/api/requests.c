// The public calls for drawing without waiting.
#include "media/play/request.h"

#include <errno.h>
#include <sys/eventfd.h>
#include <unistd.h>

// A drawing may wait for a pipe or for its turn, so each client of a service can have a thread. A
// frame only takes processor time.
enum { MOST_DRAWING_THREADS = 80, MOST_FRAME_THREADS = 8 };

static icekeys_status start_pools(icekeys_media *media)
{
    IK_TRY(ik_pool_new(&media->frame_pool, MOST_FRAME_THREADS, media->ready, &media->error));
    icekeys_status status =
        ik_pool_new(&media->drawing_pool, MOST_DRAWING_THREADS, media->ready, &media->error);
    if (status != ICEKEYS_OK) {
        ik_pool_free(media->frame_pool);
        media->frame_pool = NULL;
    }
    return status;
}

int icekeys_media_use_workers(icekeys_media *media)
{
    IK_TRY(ik_media_begin(media, media, NULL, 0, NULL));
    if (media->ready < 0 && (media->ready = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) < 0)
        return ik_fail(&media->error, ICEKEYS_ERROR_SYSTEM, "cannot make a file descriptor: %s",
                       strerror(errno));
    if (!media->drawing_pool && !media->info.simulated)
        IK_TRY(start_pools(media));
    icekeys_media_never_stall(media);
    return media->ready;
}

icekeys_request *icekeys_request_new(icekeys_media *media, uint64_t tag, int timeout_ms)
{
    return media ? ik_request_new(media, tag, timeout_ms) : NULL;
}

void icekeys_request_free(icekeys_request *request)
{
    if (!request)
        return;
    if (request->media->request == request)
        icekeys_media_discard(request->media);
    ik_request_free(request);
}

bool icekeys_request_is_ready(const icekeys_request *request)
{
    return !request || ik_request_is_ready(request);
}

icekeys_status icekeys_request_begin(icekeys_request *request)
{
    if (!request)
        return ik_fail(ik_media_thread_error(), ICEKEYS_ERROR_ARGUMENT, "the request is NULL");
    icekeys_media *media = request->media;
    IK_TRY(icekeys_media_begin(media));
    icekeys_status status = ik_request_begin_attempt(request);
    if (status == ICEKEYS_OK)
        media->request = request;
    else
        icekeys_media_discard(media);
    return status;
}

#include "media/play/request.h"

#include "base/util.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_HELD_BYTES = 512 << 20 };
// Calls mostly repeat in order, so a job is looked for only near the head of the list.
enum { FURTHEST_MATCH = 512 };

// Jobs after a failed one are left undone, since the batch will most likely be refused.
static void run_jobs(struct ik_task *task, struct ik_fonts *fonts)
{
    icekeys_request *request = (icekeys_request *)task;
    struct ik_error error;
    struct ik_warnings warnings;
    const icekeys_media *media = request->media;
    const struct ik_renderer renderer = {
        media->panel, &media->info, .never_stalls = true, media->cache, fonts, &error, &warnings};
    size_t held_bytes = 0;
    for (struct ik_job *job = request->jobs; job && !request->background.is_abandoned;
         job = job->next) {
        bool is_new = !job->is_done;
        ik_background_enter(&request->background);
        if (is_new)
            ik_job_run(job, &renderer);
        ik_background_leave();
        held_bytes += job->held_bytes;
        if (is_new && (job->status != ICEKEYS_OK || held_bytes > MOST_HELD_BYTES))
            break;
    }
}

static void destroy(struct ik_task *task)
{
    icekeys_request *request = (icekeys_request *)task;
    ik_jobs_free(request->jobs);
    ik_jobs_free(request->unclaimed);
    if (request->background.folder >= 0)
        close(request->background.folder);
    free(request);
}

icekeys_request *ik_request_new(icekeys_media *media, uint64_t tag, int timeout_ms)
{
    icekeys_request *request = malloc(sizeof *request);
    if (request)
        *request = (icekeys_request){
            {.run = run_jobs, .destroy = destroy}, media, tag, timeout_ms, .background.folder = -1};
    return request;
}

void ik_request_free(icekeys_request *request)
{
    request->background.is_abandoned = true;
    if (request->deadline_us > 0)
        ik_pool_abandon(request->media->drawing_pool, &request->task);
    else
        destroy(&request->task);
}

static bool is_busy(const icekeys_request *request)
{
    return request->deadline_us > 0 &&
           ik_pool_is_busy(request->media->drawing_pool, &request->task);
}

bool ik_request_is_ready(const icekeys_request *request)
{
    return !is_busy(request) || ik_monotonic_us() >= request->deadline_us;
}

icekeys_status ik_request_begin_attempt(icekeys_request *request)
{
    struct ik_error *error = &request->media->error;
    if (!ik_request_is_ready(request))
        return ik_fail(error, ICEKEYS_ERROR_NOT_READY, "the batch is still being drawn");
    if (request->has_ended)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the request's batch has ended: make a new request for the next one");
    if (is_busy(request)) {
        request->background.is_abandoned = true;
        request->has_ended = true;
        return ik_fail(error, ICEKEYS_ERROR_TIMEOUT,
                       "reading and drawing took over %g s: give a smaller or quicker file",
                       request->timeout_ms / 1000.0);
    }
    request->held_bytes = 0;
    request->unclaimed = request->jobs;
    request->jobs = NULL;
    request->end_of_jobs = &request->jobs;
    request->is_incomplete = request->lacks_size = false;
    return ICEKEYS_OK;
}

struct ik_job *ik_request_claim_job(icekeys_request *request, struct ik_digest digest)
{
    struct ik_job **link = &request->unclaimed;
    for (int passed = 0; *link && passed < FURTHEST_MATCH; passed++, link = &(*link)->next) {
        struct ik_job *job = *link;
        if (ik_digests_match(job->digest, digest)) {
            *link = job->next;
            return job;
        }
    }
    return NULL;
}

icekeys_status ik_request_add_job(icekeys_request *request, struct ik_job *job)
{
    job->next = NULL;
    *request->end_of_jobs = job;
    request->end_of_jobs = &job->next;
    request->is_incomplete |= !job->is_done;
    request->lacks_size |= !job->is_done && job->drawing.kind == IK_MEASURES_LABEL;
    request->held_bytes += job->held_bytes;
    if (request->held_bytes > MOST_HELD_BYTES)
        return ik_fail(&request->media->error, ICEKEYS_ERROR_ARGUMENT,
                       "the batch's drawings need over %d MiB: split it", MOST_HELD_BYTES >> 20);
    return ICEKEYS_OK;
}

void ik_request_submit(icekeys_request *request)
{
    ik_jobs_free(request->unclaimed);
    request->unclaimed = NULL;
    if (request->deadline_us == 0) {
        request->background.folder = open(".", O_PATH | O_DIRECTORY | O_CLOEXEC);
        request->deadline_us =
            request->timeout_ms < 0
                ? IK_NEVER
                : ik_monotonic_us() + UINT64_C(1000) * (uint64_t)request->timeout_ms;
    }
    ik_pool_submit(request->media->drawing_pool, &request->task);
}

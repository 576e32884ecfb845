// A request carries a batch's drawings from one attempt at the batch to the next.
//
// In an attempt, each call that draws looks for its job among those of the attempt before. If it
// finds none, it adds one, and the attempt is incomplete. An incomplete attempt is discarded, and a
// worker then runs the new jobs in order. So the panel changes only in an attempt that finds every
// drawing finished, and until then a job keeps its track and only lends it out.
#ifndef IK_MEDIA_PLAY_REQUEST_H
#define IK_MEDIA_PLAY_REQUEST_H

#include "media/decode/background.h"
#include "media/play/context.h"
#include "media/play/job.h"
#include "media/play/pool.h"

struct icekeys_request {
    struct ik_task task;
    icekeys_media *media;
    uint64_t tag;
    int timeout_ms;
    struct ik_background background;
    uint64_t deadline_us; // On the monotonic clock. It is 0 until a worker has been given jobs.
    bool has_ended;       // Its batch has been committed or refused.

    struct ik_job *jobs, **end_of_jobs; // Those of the latest attempt, in the order of its calls.
    struct ik_job *unclaimed;           // During an attempt, what is left of the one before.
    size_t held_bytes;                  // The memory of `jobs`, when they were added.
    bool is_incomplete;
    bool lacks_size; // A label's size is still unknown, so later labels may ask for a wrong one.
};

// Returns NULL if memory ran out.
icekeys_request *ik_request_new(icekeys_media *media, uint64_t tag, int timeout_ms);
void ik_request_free(icekeys_request *request);

bool ik_request_is_ready(const icekeys_request *request);
icekeys_status ik_request_begin_attempt(icekeys_request *request);

// Takes the job for this call from the attempt before, or returns NULL.
struct ik_job *ik_request_claim_job(icekeys_request *request, struct ik_digest digest);
// Adds a claimed or new job to this attempt. The request owns the job even on failure.
icekeys_status ik_request_add_job(icekeys_request *request, struct ik_job *job);

// Hands an incomplete attempt's jobs to a worker. The attempt must have been discarded first.
void ik_request_submit(icekeys_request *request);

#endif

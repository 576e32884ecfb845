// A job is a drawing that a worker renders, with its result. It owns a copy of everything that the
// drawing points to.
#ifndef IK_MEDIA_PLAY_JOB_H
#define IK_MEDIA_PLAY_JOB_H

#include "media/play/digest.h"
#include "media/play/render.h"

struct ik_job {
    struct ik_job *next;
    struct ik_drawing drawing;
    struct ik_digest digest; // From ik_digest_of_call().
    size_t held_bytes;       // About how much memory the job holds.

    bool is_done;
    struct ik_rendering rendering;
    icekeys_status status;
    char *message; // The error or the warnings. It may be NULL.
};

// Identifies a call by its arguments, keys included. Returns false if memory ran out.
bool ik_digest_of_call(const struct ik_drawing *drawing, struct ik_digest *digest);

// Returns NULL if memory ran out.
struct ik_job *ik_job_new(const struct ik_drawing *drawing, struct ik_digest digest);
void ik_jobs_free(struct ik_job *list);

void ik_job_run(struct ik_job *job, const struct ik_renderer *renderer);

#endif

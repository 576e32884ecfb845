// A thread that runs one function each time that it is asked to.
#ifndef IK_MEDIA_DECODE_WORKER_H
#define IK_MEDIA_DECODE_WORKER_H

#include "base/threads.h"

// Starts zeroed.
struct ik_worker {
    void (*job)(void *argument);
    void *argument;
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool started, busy, stopping;
};

icekeys_status ik_worker_start(struct ik_worker *worker, void (*job)(void *), void *argument,
                               struct ik_error *error);
void ik_worker_begin_job(struct ik_worker *worker);
bool ik_worker_is_busy(struct ik_worker *worker);
void ik_worker_await_job(struct ik_worker *worker);
// Waits for a running job to finish. It does nothing if the worker was never started.
void ik_worker_stop(struct ik_worker *worker);

#endif

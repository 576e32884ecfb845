#include "media/decode/worker.h"

static void *work(void *argument)
{
    struct ik_worker *worker = argument;
    pthread_mutex_lock(&worker->lock);
    while (!worker->stopping) {
        if (!worker->busy) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        worker->job(worker->argument);
        pthread_mutex_lock(&worker->lock);
        worker->busy = false;
        pthread_cond_broadcast(&worker->changed);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

icekeys_status ik_worker_start(struct ik_worker *worker, void (*job)(void *), void *argument,
                               struct ik_error *error)
{
    *worker = (struct ik_worker){job, argument, .lock = PTHREAD_MUTEX_INITIALIZER,
                                 .changed = PTHREAD_COND_INITIALIZER};
    IK_TRY(ik_start_thread(&worker->thread, work, worker, error));
    worker->started = true;
    return ICEKEYS_OK;
}

static void announce(struct ik_worker *worker, bool *flag)
{
    pthread_mutex_lock(&worker->lock);
    *flag = true;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}

void ik_worker_begin_job(struct ik_worker *worker)
{
    announce(worker, &worker->busy);
}

bool ik_worker_is_busy(struct ik_worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    bool busy = worker->busy;
    pthread_mutex_unlock(&worker->lock);
    return busy;
}

void ik_worker_await_job(struct ik_worker *worker)
{
    pthread_mutex_lock(&worker->lock);
    while (worker->busy)
        pthread_cond_wait(&worker->changed, &worker->lock);
    pthread_mutex_unlock(&worker->lock);
}

void ik_worker_stop(struct ik_worker *worker)
{
    if (!worker->started)
        return;
    announce(worker, &worker->stopping);
    pthread_join(worker->thread, NULL);
    worker->started = false;
}

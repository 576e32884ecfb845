#include "media/play/pool.h"

#include "base/threads.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

// Workers yield to the threads that carry presses and commits.
enum { NICENESS = 10 };

struct ik_pool {
    pthread_mutex_t lock; // Guards the pool, and the last four members of each of its tasks.
    pthread_cond_t has_work;
    struct ik_task *first, *last;
    int queued, free_threads, thread_count, most_threads;
    int abandoned; // As in struct ik_pool_load.
    int ready;
    bool is_stopping;
    pthread_t threads[];
};

// Returns NULL once the pool is stopping and the queue is empty.
static struct ik_task *take_task(struct ik_pool *pool)
{
    while (!pool->first && !pool->is_stopping)
        pthread_cond_wait(&pool->has_work, &pool->lock);
    struct ik_task *task = pool->first;
    if (task) {
        pool->first = task->next;
        pool->queued--;
        pool->free_threads--;
    }
    return task;
}

static void *work(void *argument)
{
    struct ik_pool *pool = argument;
    struct ik_fonts fonts = {0};
    // On Linux, this changes the priority of the calling thread alone.
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
    pthread_mutex_lock(&pool->lock);
    for (struct ik_task *task; (task = take_task(pool)); pool->free_threads++) {
        if (!task->is_abandoned) {
            pthread_mutex_unlock(&pool->lock);
            task->run(task, &fonts);
            pthread_mutex_lock(&pool->lock);
        }
        task->is_busy = false;
        if (task->is_abandoned) {
            pool->abandoned -= task->was_abandoned_while_busy;
            pthread_mutex_unlock(&pool->lock);
            task->destroy(task);
            pthread_mutex_lock(&pool->lock);
        } else {
            eventfd_write(pool->ready, 1);
        }
    }
    pthread_mutex_unlock(&pool->lock);
    ik_fonts_release(&fonts);
    return NULL;
}

static icekeys_status add_thread(struct ik_pool *pool, struct ik_error *error)
{
    IK_TRY(ik_start_thread(&pool->threads[pool->thread_count], work, pool, error));
    pool->thread_count++;
    pool->free_threads++;
    return ICEKEYS_OK;
}

icekeys_status ik_pool_new(struct ik_pool **pool, int most_threads, int ready,
                           struct ik_error *error)
{
    struct ik_pool *made = malloc(sizeof *made + (size_t)most_threads * sizeof made->threads[0]);
    *pool = NULL;
    if (!made)
        return ik_fail_memory(error);
    *made = (struct ik_pool){PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER,
                             .most_threads = most_threads, .ready = ready};
    pthread_mutex_lock(&made->lock);
    icekeys_status status = add_thread(made, error);
    pthread_mutex_unlock(&made->lock);
    if (status == ICEKEYS_OK)
        *pool = made;
    else
        free(made);
    return status;
}

void ik_pool_free(struct ik_pool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->is_stopping = true;
    pthread_cond_broadcast(&pool->has_work);
    pthread_mutex_unlock(&pool->lock);
    for (int i = 0; i < pool->thread_count; i++)
        pthread_join(pool->threads[i], NULL);
    free(pool);
}

// If no further thread can be started, the task waits for one of those that there are.
static void enqueue(struct ik_pool *pool, struct ik_task *task)
{
    struct ik_error ignored;
    task->next = NULL;
    task->is_busy = true;
    *(pool->first ? &pool->last->next : &pool->first) = task;
    pool->last = task;
    if (++pool->queued > pool->free_threads && pool->thread_count < pool->most_threads)
        add_thread(pool, &ignored);
    pthread_cond_signal(&pool->has_work);
}

void ik_pool_submit(struct ik_pool *pool, struct ik_task *task)
{
    pthread_mutex_lock(&pool->lock);
    enqueue(pool, task);
    pthread_mutex_unlock(&pool->lock);
}

bool ik_pool_is_busy(struct ik_pool *pool, const struct ik_task *task)
{
    pthread_mutex_lock(&pool->lock);
    bool is_busy = task->is_busy;
    pthread_mutex_unlock(&pool->lock);
    return is_busy;
}

struct ik_pool_load ik_pool_load(struct ik_pool *pool)
{
    struct ik_pool_load load = {0, 0};
    if (!pool)
        return load;
    pthread_mutex_lock(&pool->lock);
    load = (struct ik_pool_load){pool->queued + pool->thread_count - pool->free_threads,
                                 pool->abandoned};
    pthread_mutex_unlock(&pool->lock);
    return load;
}

void ik_pool_abandon(struct ik_pool *pool, struct ik_task *task)
{
    pthread_mutex_lock(&pool->lock);
    task->is_abandoned = true;
    task->was_abandoned_while_busy = task->is_busy;
    pool->abandoned += task->is_busy;
    if (!task->is_busy)
        enqueue(pool, task);
    pthread_mutex_unlock(&pool->lock);
}

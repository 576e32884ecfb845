#include "base/threads.h"

#include <string.h>

sigset_t ik_block_signals(void)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    return before;
}

void ik_restore_signals(const sigset_t *before)
{
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

icekeys_status ik_start_thread(pthread_t *thread, void *(*run)(void *), void *argument,
                               struct ik_error *error)
{
    sigset_t before = ik_block_signals();
    int result = pthread_create(thread, NULL, run, argument);
    ik_restore_signals(&before);
    if (result != 0)
        return ik_fail(error, ICEKEYS_ERROR_SYSTEM, "cannot start a thread: %s", strerror(result));
    return ICEKEYS_OK;
}

struct timespec ik_deadline_in(uint32_t nanoseconds)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    int64_t sum_ns = now.tv_nsec + (int64_t)nanoseconds;
    return (struct timespec){now.tv_sec + (time_t)(sum_ns / 1000000000),
                             (long)(sum_ns % 1000000000)};
}

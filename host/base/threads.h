// Signals belong to the application's threads, so ours begin with all of them blocked.
#ifndef IK_BASE_THREADS_H
#define IK_BASE_THREADS_H

#include "base/error.h"

#include <pthread.h>
#include <signal.h>
#include <time.h>

icekeys_status ik_start_thread(pthread_t *thread, void *(*run)(void *), void *argument,
                               struct ik_error *error);

// Returns the time this far ahead, as the timed calls of pthreads want it by default.
struct timespec ik_deadline_in(uint32_t nanoseconds);

// Put these around a call to another library that may start threads.
sigset_t ik_block_signals(void);
void ik_restore_signals(const sigset_t *before);

#endif

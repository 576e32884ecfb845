#include "console/signals.h"

#include "base/util.h"

#include <signal.h>
#include <stddef.h>

// timeout(1) signals the program and then its process group. Signals this close together count as
// one request.
enum { SAME_REQUEST_US = 500000 };

static volatile sig_atomic_t interrupted;

static void on_signal(int number)
{
    static uint64_t first_us;
    if (!interrupted) {
        first_us = ik_monotonic_us();
        interrupted = 1;
    } else if (ik_monotonic_us() - first_us > SAME_REQUEST_US) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

// SA_RESTART is left out, so that a signal interrupts a read from a silent pipe.
void catch_signals(void)
{
    struct sigaction action = {.sa_handler = on_signal};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    // A closed terminal must release the keys that are held too. nohup has SIGHUP ignored.
    struct sigaction hang_up;
    if (sigaction(SIGHUP, NULL, &hang_up) == 0 && hang_up.sa_handler == SIG_DFL)
        sigaction(SIGHUP, &action, NULL);
}

bool was_interrupted(void)
{
    return interrupted;
}

// The command's event loop. Each pass hands the keys' events to the front ends, lets each front end
// do some work, and plays the frames that are due. A front end must never block.
#ifndef IK_CONSOLE_LOOP_H
#define IK_CONSOLE_LOOP_H

#include "console/console.h"

#include <poll.h>

// Three front ends take 64 clients each, and may wait both to read from and to write to each one.
enum { MOST_WAITED_FOR = 512 };

// The descriptors and the time limit that end the loop's next sleep.
struct wait {
    struct pollfd descriptors[MOST_WAITED_FOR];
    size_t count;
    uint64_t longest_us;
};

void wait_for(struct wait *wait, int descriptor, int events);
void wait_at_most(struct wait *wait, uint64_t microseconds);
// True if this time on the monotonic clock has been reached. Otherwise it asks the loop to wake by
// then.
bool has_come(uint64_t time_us, struct wait *wait);

// The error that has ended a clip, or warnings about one that plays on.
struct clip_report {
    bool is_error;
    const char *text;
    uint64_t tag; // That of the batch that started the clip, or 0.
};

// The interface of a front end. It must be the first member of the front end's own struct.
struct front {
    // Does a bounded amount of work, and adds what it is waiting for to `wait`. An error ends the
    // loop.
    icekeys_status (*serve)(struct front *front, struct wait *wait);
    // These two may be NULL.
    void (*on_event)(struct front *front, const icekeys_event *event);
    void (*on_clip_report)(struct front *front, const struct clip_report *report);

    struct front *next;
    bool is_done; // Set this to end the loop.
};

void console_add_front(struct console *console, struct front *front);
void console_remove_front(struct console *console, const struct front *front);
// Runs the loop until a front end is done or fails, or a signal arrives.
icekeys_status console_run(struct console *console);

#endif

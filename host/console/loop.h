// The one event loop. It plays what is due, passes the keys' events on, and gives each front its
// turn. No front may block.
#ifndef IK_CONSOLE_LOOP_H
#define IK_CONSOLE_LOOP_H

#include "console/console.h"

#include <poll.h>

enum { MOST_WAITED_FOR = 256 };

// What ends the loop's next sleep.
struct wait {
    struct pollfd descriptors[MOST_WAITED_FOR];
    size_t count;
    uint64_t longest_us;
};

void wait_for(struct wait *wait, int descriptor, int events);
void wait_at_most(struct wait *wait, uint64_t microseconds);
// For a time on the monotonic clock. If it has not, the loop wakes by then.
bool has_come(uint64_t time_us, struct wait *wait);

// A front is the first member of its own struct.
struct front {
    // Does a little of what is there to do, and says what it waits for. An error ends the loop.
    icekeys_status (*serve)(struct front *front, struct wait *wait);
    // These two may be NULL.
    void (*on_event)(struct front *front, const icekeys_event *event);
    void (*on_clip_error)(struct front *front, const char *cause);

    struct front *next;
    bool is_done; // Ends the loop.
};

void console_add_front(struct console *console, struct front *front);
void console_remove_front(struct console *console, const struct front *front);
// Until a front is done, or a signal comes.
icekeys_status console_run(struct console *console);

#endif

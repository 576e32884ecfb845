// Commands as lines in, replies and key events as JSON lines out, over one open panel.
#ifndef IK_FRONTS_PIPE_PIPE_H
#define IK_FRONTS_PIPE_PIPE_H

#include "console/console.h"

struct pipe_commands {
    // Carries out one line's words. The text of a failure goes to the console's error.
    icekeys_status (*run)(void *context, int count, char *const *words);
    void *context;
};

// Until standard input ends, or a signal comes.
icekeys_status pipe_run(struct console *console, struct pipe_commands commands);

// For a command that pauses the input: plays clips and prints events until then.
icekeys_status pipe_wait_until(struct console *console, uint64_t time_us);

#endif

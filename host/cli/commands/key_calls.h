// Makes a libicekeys call that waits for the board on each of the chosen keys. In a pipe, the calls
// are made on another thread, and the command returns ICEKEYS_ERROR_NOT_READY until they are done.
#ifndef IK_CLI_COMMANDS_KEY_CALLS_H
#define IK_CLI_COMMANDS_KEY_CALLS_H

#include "cli/call/cli.h"

struct key_call {
    // May run on any thread. `id` starts empty, and is for a call that reads it.
    icekeys_status (*make)(icekeys *panel, int key, const struct key_call *call,
                           icekeys_key_id *id);
    // Is called for each key on which the call has succeeded. May be NULL.
    void (*print)(struct cli *cli, int key, const icekeys_key_id *id);
    uint8_t bytes[ICEKEYS_MAX_RAW_BYTES]; // The arguments of `make`.
    size_t byte_count;
};

// Stops at the first key on which the call fails.
icekeys_status call_on_keys(struct cli *cli, const struct key_call *call);

// Whether a command must leave its waiting to another thread. Simulated time passes only while a
// call waits, so there it need not.
static inline bool must_not_wait(const struct cli *cli)
{
    return cli->in_pipe && !cli->console.info.simulated;
}

#endif

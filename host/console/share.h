// A share is the set of keys that one front end may use. The other keys are left to scripts.
#ifndef IK_CONSOLE_SHARE_H
#define IK_CONSOLE_SHARE_H

#include "console/console.h"

struct share {
    struct console *console;
    bool *has; // Indexed by key number.
};

// `list` has the syntax of --key, or is NULL for all keys. Release the share even on failure.
icekeys_status share_init(struct share *share, struct console *console, const char *list);
void share_release(struct share *share);

static inline bool share_has(const struct share *share, long key)
{
    return key >= 0 && key < share->console->info.keys && share->has[key];
}

// Whether the event is a press or release that the front end should pass on. Its protocol has no
// time stamps, so an old press, as after this program was stopped, is dropped with a warning.
bool share_passes_on(const struct share *share, const icekeys_event *event);

#define FOR_EACH_KEY_OF(share, key)                                  \
    for (int(key) = 0; (key) < (share)->console->info.keys; (key)++) \
        if ((share)->has[key])

#endif

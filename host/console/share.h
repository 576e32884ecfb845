// The keys that a front may use, so that others are left to scripts.
#ifndef IK_CONSOLE_SHARE_H
#define IK_CONSOLE_SHARE_H

#include "console/console.h"

struct share {
    struct console *console;
    bool *has; // For each of the panel's keys.
};

// `list` is as for --key, or NULL for all. Release the share even on failure.
icekeys_status share_init(struct share *share, struct console *console, const char *list);
void share_release(struct share *share);

static inline bool share_has(const struct share *share, long key)
{
    return key >= 0 && key < share->console->info.keys && share->has[key];
}

#define FOR_EACH_KEY_OF(share, key)                                  \
    for (int(key) = 0; (key) < (share)->console->info.keys; (key)++) \
        if ((share)->has[key])

#endif

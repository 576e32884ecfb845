// The keys that the OSC front end may use: what the panel file says about them, and which of them
// an address names.
#ifndef IK_FRONTS_OSC_KEYS_H
#define IK_FRONTS_OSC_KEYS_H

#include "console/share.h"
#include "fronts/osc/pattern.h"

struct osc_key {
    char number[12];
    const char *name;
    icekeys_file_key in_file; // Without a panel file, it has no label and the default style.
    icekeys_picture_options file_style; // For the files that messages name.
};

struct osc_keys {
    struct share share;
    icekeys_panel_file *file; // May be NULL.
    struct osc_key *of;       // Indexed by key number.

    int *chosen; // The result of osc_keys_choose().
    size_t chosen_count;
    struct osc_pattern pattern;
};

// `list` is as for share_init(), and `panel_path` may be NULL. Release the keys even on failure.
icekeys_status osc_keys_init(struct osc_keys *keys, struct console *console, const char *list,
                             const char *panel_path);
void osc_keys_release(struct osc_keys *keys);

// Chooses the keys that a number, a name or a pattern stands for. Fails if there are none.
icekeys_status osc_keys_choose(struct osc_keys *keys, const char *text, struct ik_error *error);

#endif

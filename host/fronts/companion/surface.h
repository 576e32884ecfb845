// The panel as a surface of Companion. It keeps what each key should show, and draws that once a
// burst of messages is over.
#ifndef IK_FRONTS_COMPANION_SURFACE_H
#define IK_FRONTS_COMPANION_SURFACE_H

#include "console/burst.h"
#include "fronts/companion/button.h"
#include "fronts/companion/keypad.h"

enum surface_mode { SURFACE_OFFLINE, SURFACE_LOCKED, SURFACE_IN_USE };

struct surface {
    struct share share;
    bool prefers_bitmaps;

    enum surface_mode mode;
    struct keypad keypad;
    int rotation;   // Clockwise, of all that is drawn.
    int brightness; // Yet to be staged, or -1.
    struct surface_key {
        struct button button;
        bool is_stale;
    } * keys;
    struct burst burst;
};

// `keys` is a list, or NULL for all. It begins offline. Release it even on failure.
icekeys_status surface_init(struct surface *surface, struct console *console, const char *keys,
                            bool prefers_bitmaps);
void surface_release(struct surface *surface);

// Companion numbers places, not keys. -1 if there is no key there.
int surface_key_at(const struct surface *surface, long place);
int surface_place_of(const struct surface *surface, int key);

// Forgets all buttons.
void surface_enter(struct surface *surface, enum surface_mode mode);
void surface_take_state(struct surface *surface, int key, const struct message *state);
void surface_take_lock(struct surface *surface, const struct message *lock);
void surface_take_brightness(struct surface *surface, int percent);
// The digit that a key's event enters while it is locked, or -1.
int surface_on_event(struct surface *surface, const icekeys_event *event);

// Commits all that has changed.
icekeys_status surface_show(struct surface *surface);

#endif

// The panel as a surface of Companion. It keeps what each key should show, and draws that once a
// burst of messages is over.
#ifndef IK_FRONTS_COMPANION_SURFACE_H
#define IK_FRONTS_COMPANION_SURFACE_H

#include "console/batch.h"
#include "console/burst.h"
#include "fronts/companion/button.h"
#include "fronts/companion/keypad.h"

enum surface_mode { SURFACE_OFFLINE, SURFACE_LOCKED, SURFACE_IN_USE };

struct surface {
    struct share share;
    bool prefers_bitmaps;

    enum surface_mode mode;
    struct keypad keypad;
    int rotation;   // In degrees, clockwise. It applies to everything that is drawn.
    int brightness; // A percentage that has yet to be staged, or -1.
    struct surface_key {
        struct button button;
        bool is_stale;
    } * keys;
    struct burst burst;
    struct batch batch; // Draws what is stale.
};

// `keys` is as for --key, or NULL for all keys. The surface starts offline. Release it even on
// failure.
icekeys_status surface_init(struct surface *surface, struct console *console, const char *keys,
                            bool prefers_bitmaps);
void surface_release(struct surface *surface);

// Without a manifest, Companion numbers the places of the grid in reading order, including empty
// ones. surface_key_at() returns -1 for a place that has none of our keys.
int surface_key_at(const struct surface *surface, long place);
int surface_place_of(const struct surface *surface, int key);

// Sets the mode, and clears all buttons.
void surface_enter(struct surface *surface, enum surface_mode mode);
void surface_take_state(struct surface *surface, int key, const struct message *state);
void surface_take_lock(struct surface *surface, const struct message *lock);
void surface_take_brightness(struct surface *surface, int percent);
// While the surface is locked, returns the PIN digit that the event enters. Otherwise returns -1.
int surface_on_event(struct surface *surface, const icekeys_event *event);

// Commits all that has changed, once a burst of messages is over and the workers have drawn it.
icekeys_status surface_serve(struct surface *surface, struct wait *wait);
// Commits it now, for use before and after the event loop.
icekeys_status surface_show(struct surface *surface);

#endif

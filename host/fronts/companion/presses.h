// Sees to it that no button stays pressed in Companion.
//
// It keeps a button pressed when the connection breaks, ignores a release while it is locked, and
// after a new connection applies one to whatever page is up. So a release that may not have been
// heard is owed to a location, and is sent when that location shows as pressed.
#ifndef IK_FRONTS_COMPANION_PRESSES_H
#define IK_FRONTS_COMPANION_PRESSES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LOCATION_BYTES = 24, MOST_PENDING_RELEASES = 1024 };

struct pending_release {
    int key;
    char location[LOCATION_BYTES];
    bool is_due; // Its release has been, or may have been, lost.
    bool is_sent;
};

struct pressed_key {
    char location[LOCATION_BYTES];    // As last seen.
    bool is_held;                     // As Companion has been told, on this connection.
    bool is_page_uncertain;           // Its last press may have met a page that we have not seen.
    bool was_uncertain_at_disconnect; // And so may the page that it shows next.
    uint64_t last_message; // The number of its last press or release, on this connection.
};

struct presses {
    void (*send)(void *context, int key, bool down);
    void *context;
    struct pressed_key *keys;
    int key_count;
    struct pending_release pending[MOST_PENDING_RELEASES];
    size_t pending_count;
    uint64_t sent, acknowledged;
    bool is_locked;
};

// Set `send` and `context`, and zero the rest. False if memory ran out. Again does nothing.
bool presses_prepare(struct presses *presses, int key_count);
void presses_free(struct presses *presses);

void presses_set_key(struct presses *presses, int key, bool down);
void presses_release_held(struct presses *presses);

// What Companion says. An old server's `location` is NULL.
void presses_on_state(struct presses *presses, int key, const char *location, bool is_pressed);
void presses_on_acknowledgement(struct presses *presses);
void presses_on_lock(struct presses *presses, bool is_locked);
void presses_on_disconnect(struct presses *presses);

// After a cut, takes on what another server is owed. That is released only where it shows pressed.
void presses_inherit(struct presses *presses, const struct presses *other);

#endif

// Sends presses and releases to Companion, and makes sure that no button stays pressed there.
//
// Companion can miss a release in three ways. It keeps a button pressed when the connection breaks.
// It ignores a release while the surface is locked. After a reconnection, it applies a release to
// whichever page is showing, which may not be the page of the press.
//
// So each press records a pending release for the button's location (its page, row and column).
// Normally Companion acknowledges the real release, which removes the record. A disconnection or a
// lock makes the record due. A due release is sent when Companion next reports that location as
// pressed.
#ifndef IK_FRONTS_COMPANION_PRESSES_H
#define IK_FRONTS_COMPANION_PRESSES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LOCATION_BYTES = 24, MOST_PENDING_RELEASES = 1024 };

struct pending_release {
    int key;
    char location[LOCATION_BYTES];
    bool is_due; // Companion has missed the real release, or may have.
    // The release has been sent again since this location last appeared on the key.
    bool is_sent;
};

struct pressed_key {
    char location[LOCATION_BYTES]; // From the key's latest KEY-STATE.
    bool is_held;                  // We have sent a press on this connection, and no release yet.
    // The page may have changed just before the key's last press arrived, so the press may belong
    // to a location that we have not been told of yet.
    bool is_page_uncertain;
    // The connection broke while `is_page_uncertain` was set, so the next location that the key
    // shows also gets a due release.
    bool was_uncertain_at_disconnect;
    // The value of `sent` at the key's last press or release on this connection.
    uint64_t last_message;
};

struct presses {
    void (*send)(void *context, int key, bool down);
    void *context;
    struct pressed_key *keys;
    int key_count;
    struct pending_release pending[MOST_PENDING_RELEASES];
    size_t pending_count;
    // Counts of KEY-PRESS messages on this connection.
    uint64_t sent, acknowledged;
    bool is_locked;
};

// Before the first call, set `send` and `context`, and zero the rest. Later calls do nothing.
// Returns false if memory ran out.
bool presses_prepare(struct presses *presses, int key_count);
void presses_free(struct presses *presses);

void presses_set_key(struct presses *presses, int key, bool down);
void presses_release_held(struct presses *presses);

// Call these for Companion's messages, and when the connection ends. `location` is NULL if the
// server is too old to send it.
void presses_on_state(struct presses *presses, int key, const char *location, bool is_pressed);
void presses_on_acknowledgement(struct presses *presses);
void presses_on_lock(struct presses *presses, bool is_locked);
void presses_on_disconnect(struct presses *presses);

// Copies another server's pending releases after a disconnection. This is harmless if the servers
// are unrelated, since a release is sent only for a location that is reported as pressed.
void presses_inherit(struct presses *presses, const struct presses *other);

#endif

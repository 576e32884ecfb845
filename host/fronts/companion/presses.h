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

enum { LOCATION_BYTES = 24, MOST_DEBTS = 1024 };

struct debt {
    int key;
    char location[LOCATION_BYTES];
    bool is_due; // Its release has been, or may have been, lost.
    bool is_sent;
};

struct pressed_key {
    char location[LOCATION_BYTES]; // As last seen.
    bool is_held;                  // As Companion has been told, on this connection.
    bool is_unplaced;              // Its last press may have met a page that we have not seen.
    bool was_cut_unplaced;         // And so may the page that it shows next.
    uint64_t last_message;         // The number of its last press or release, on this connection.
};

struct presses {
    void (*send)(void *context, int key, bool down);
    void *context;
    struct pressed_key *keys;
    int key_count;
    struct debt debts[MOST_DEBTS];
    size_t debt_count;
    uint64_t sent, acknowledged;
    bool is_locked;
};

// Set `send` and `context`, and zero the rest. False if memory ran out. Again does nothing.
bool presses_prepare(struct presses *presses, int key_count);
void presses_free(struct presses *presses);

void presses_move(struct presses *presses, int key, bool down);
void presses_release_held(struct presses *presses);

// What Companion says. An old server's `location` is NULL.
void presses_note_state(struct presses *presses, int key, const char *location, bool is_pressed);
void presses_note_acknowledgement(struct presses *presses);
void presses_note_lock(struct presses *presses, bool is_locked);
void presses_note_cut(struct presses *presses);

// After a cut, takes on what another server is owed. That is released only where it shows pressed.
void presses_inherit(struct presses *presses, const struct presses *other);

#endif

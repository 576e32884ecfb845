#include "fronts/companion/presses.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool presses_prepare(struct presses *presses, int key_count)
{
    if (!presses->keys) {
        presses->keys = calloc((size_t)key_count, sizeof presses->keys[0]);
        presses->key_count = key_count;
    }
    return presses->keys;
}

void presses_free(struct presses *presses)
{
    free(presses->keys);
}

static void remove_pending(struct presses *presses, struct pending_release *release)
{
    const struct pending_release *end = presses->pending + --presses->pending_count;
    memmove(release, release + 1, (size_t)(end - release) * sizeof *release);
}

// Returns the pending release for the key's current location, or NULL.
static struct pending_release *find_pending(struct presses *presses, int key)
{
    for (size_t i = 0; i < presses->pending_count; i++) {
        struct pending_release *release = &presses->pending[i];
        if (release->key == key && strcmp(release->location, presses->keys[key].location) == 0)
            return release;
    }
    return NULL;
}

static void add_pending(struct presses *presses, int key, bool is_due)
{
    struct pending_release *release = find_pending(presses, key);
    if (!release) {
        if (presses->pending_count == MOST_PENDING_RELEASES)
            remove_pending(presses, presses->pending);
        release = &presses->pending[presses->pending_count++];
        *release = (struct pending_release){.key = key};
        memcpy(release->location, presses->keys[key].location, LOCATION_BYTES);
    }
    release->is_due |= is_due;
}

static void send_key(struct presses *presses, int key, bool down)
{
    presses->keys[key].is_held = down;
    presses->keys[key].last_message = ++presses->sent;
    presses->send(presses->context, key, down);
}

void presses_set_key(struct presses *presses, int key, bool down)
{
    if (presses->is_locked || down == presses->keys[key].is_held)
        return;
    if (down) {
        add_pending(presses, key, false);
        presses->keys[key].is_page_uncertain = true;
    }
    send_key(presses, key, down);
}

void presses_release_held(struct presses *presses)
{
    for (int key = 0; key < presses->key_count; key++)
        presses_set_key(presses, key, false);
}

void presses_on_state(struct presses *presses, int key, const char *location, bool is_pressed)
{
    struct pressed_key *state = &presses->keys[key];
    snprintf(state->location, sizeof state->location, "%s", location ? location : "");
    bool is_pending_elsewhere = false;
    for (size_t i = 0; i < presses->pending_count; i++)
        if (presses->pending[i].key == key &&
            strcmp(presses->pending[i].location, state->location) != 0) {
            presses->pending[i].is_sent = false;
            is_pending_elsewhere = true;
        }
    // A state that arrives before our last message is acknowledged may not reflect that message.
    bool is_fresh = presses->acknowledged >= state->last_message;
    if (state->is_page_uncertain || state->was_uncertain_at_disconnect)
        add_pending(presses, key, state->was_uncertain_at_disconnect);
    state->was_uncertain_at_disconnect = false;
    if (is_fresh && (is_pressed || !state->is_held))
        state->is_page_uncertain = false;

    struct pending_release *release = find_pending(presses, key);
    if (!release || !release->is_due || state->is_held)
        return;
    if (is_pressed && !release->is_sent) {
        release->is_sent = true;
        // Companion may apply the first release to the page of a later press, so send two.
        if (is_pending_elsewhere)
            send_key(presses, key, false);
        send_key(presses, key, false);
    } else if (!is_pressed && is_fresh) {
        remove_pending(presses, release);
    }
}

// Within one connection, Companion applies a release to the page of its press. So an acknowledged
// release needs no further tracking.
void presses_on_acknowledgement(struct presses *presses)
{
    presses->acknowledged += presses->acknowledged < presses->sent;
    for (size_t i = presses->pending_count; i-- > 0 && !presses->is_locked;) {
        struct pending_release *release = &presses->pending[i];
        struct pressed_key *state = &presses->keys[release->key];
        if (!release->is_due && !state->is_held && state->last_message == presses->acknowledged) {
            state->is_page_uncertain = false;
            remove_pending(presses, release);
        }
    }
}

static void make_all_due(struct presses *presses)
{
    for (size_t i = 0; i < presses->pending_count; i++) {
        presses->pending[i].is_due = true;
        presses->pending[i].is_sent = false;
    }
}

void presses_on_lock(struct presses *presses, bool is_locked)
{
    presses->is_locked = is_locked;
    if (is_locked)
        make_all_due(presses);
    else
        presses_release_held(presses);
}

void presses_inherit(struct presses *presses, const struct presses *other)
{
    for (const struct pending_release *release = other->pending;
         release < other->pending + other->pending_count; release++) {
        memcpy(presses->keys[release->key].location, release->location, LOCATION_BYTES);
        add_pending(presses, release->key, true);
    }
    for (int key = 0; key < presses->key_count; key++)
        presses->keys[key].was_uncertain_at_disconnect |=
            other->keys[key].was_uncertain_at_disconnect;
}

void presses_on_disconnect(struct presses *presses)
{
    make_all_due(presses);
    for (int key = 0; key < presses->key_count; key++) {
        struct pressed_key *state = &presses->keys[key];
        state->was_uncertain_at_disconnect |= state->is_page_uncertain;
        state->is_held = state->is_page_uncertain = false;
        state->last_message = 0;
    }
    presses->sent = presses->acknowledged = 0;
    presses->is_locked = false;
}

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

static void forgive(struct presses *presses, struct debt *debt)
{
    const struct debt *end = presses->debts + --presses->debt_count;
    memmove(debt, debt + 1, (size_t)(end - debt) * sizeof *debt);
}

// At the key's present location. NULL if there is none.
static struct debt *find_debt(struct presses *presses, int key)
{
    for (size_t i = 0; i < presses->debt_count; i++) {
        struct debt *debt = &presses->debts[i];
        if (debt->key == key && strcmp(debt->location, presses->keys[key].location) == 0)
            return debt;
    }
    return NULL;
}

static void owe(struct presses *presses, int key, bool is_due)
{
    struct debt *debt = find_debt(presses, key);
    if (!debt) {
        if (presses->debt_count == MOST_DEBTS)
            forgive(presses, presses->debts);
        debt = &presses->debts[presses->debt_count++];
        *debt = (struct debt){.key = key};
        memcpy(debt->location, presses->keys[key].location, LOCATION_BYTES);
    }
    debt->is_due |= is_due;
}

static void tell(struct presses *presses, int key, bool down)
{
    presses->keys[key].is_held = down;
    presses->keys[key].last_message = ++presses->sent;
    presses->send(presses->context, key, down);
}

void presses_move(struct presses *presses, int key, bool down)
{
    if (presses->is_locked || down == presses->keys[key].is_held)
        return;
    if (down) {
        owe(presses, key, false);
        presses->keys[key].is_unplaced = true;
    }
    tell(presses, key, down);
}

void presses_release_held(struct presses *presses)
{
    for (int key = 0; key < presses->key_count; key++)
        presses_move(presses, key, false);
}

void presses_note_state(struct presses *presses, int key, const char *location, bool is_pressed)
{
    struct pressed_key *state = &presses->keys[key];
    snprintf(state->location, sizeof state->location, "%s", location ? location : "");
    bool owes_elsewhere = false;
    for (size_t i = 0; i < presses->debt_count; i++)
        if (presses->debts[i].key == key &&
            strcmp(presses->debts[i].location, state->location) != 0) {
            presses->debts[i].is_sent = false;
            owes_elsewhere = true;
        }
    // A state that comes before the answer to our last word may be older than it.
    bool is_fresh = presses->acknowledged >= state->last_message;
    if (state->is_unplaced || state->was_cut_unplaced)
        owe(presses, key, state->was_cut_unplaced);
    state->was_cut_unplaced = false;
    if (is_fresh && (is_pressed || !state->is_held))
        state->is_unplaced = false;

    struct debt *debt = find_debt(presses, key);
    if (!debt || !debt->is_due || state->is_held)
        return;
    if (is_pressed && !debt->is_sent) {
        debt->is_sent = true;
        // The first may go to the page of a later press, which Companion remembers.
        if (owes_elsewhere)
            tell(presses, key, false);
        tell(presses, key, false);
    } else if (!is_pressed && is_fresh) {
        forgive(presses, debt);
    }
}

// On one connection, a release that is heard goes to the page of its press.
void presses_note_acknowledgement(struct presses *presses)
{
    presses->acknowledged += presses->acknowledged < presses->sent;
    for (size_t i = presses->debt_count; i-- > 0 && !presses->is_locked;) {
        struct debt *debt = &presses->debts[i];
        struct pressed_key *state = &presses->keys[debt->key];
        if (!debt->is_due && !state->is_held && state->last_message == presses->acknowledged) {
            state->is_unplaced = false;
            forgive(presses, debt);
        }
    }
}

static void make_all_due(struct presses *presses)
{
    for (size_t i = 0; i < presses->debt_count; i++) {
        presses->debts[i].is_due = true;
        presses->debts[i].is_sent = false;
    }
}

void presses_note_lock(struct presses *presses, bool is_locked)
{
    presses->is_locked = is_locked;
    if (is_locked)
        make_all_due(presses);
    else
        presses_release_held(presses);
}

void presses_inherit(struct presses *presses, const struct presses *other)
{
    for (const struct debt *debt = other->debts; debt < other->debts + other->debt_count; debt++) {
        memcpy(presses->keys[debt->key].location, debt->location, LOCATION_BYTES);
        owe(presses, debt->key, true);
    }
    for (int key = 0; key < presses->key_count; key++)
        presses->keys[key].was_cut_unplaced |= other->keys[key].was_cut_unplaced;
}

void presses_note_cut(struct presses *presses)
{
    make_all_due(presses);
    for (int key = 0; key < presses->key_count; key++) {
        struct pressed_key *state = &presses->keys[key];
        state->was_cut_unplaced |= state->is_unplaced;
        state->is_held = state->is_unplaced = false;
        state->last_message = 0;
    }
    presses->sent = presses->acknowledged = 0;
    presses->is_locked = false;
}

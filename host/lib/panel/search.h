// Looks for a USB chip that has gone. Opening a chip can block for seconds, and must not hold up
// the other boards, so each search has a thread of its own.
#ifndef IK_PANEL_SEARCH_H
#define IK_PANEL_SEARCH_H

#include "lib/link/link.h"

#include <pthread.h>
#include <stdatomic.h>

enum { IK_SEARCH_EVERY_MS = 200 };

// Starts zeroed.
struct ik_search {
    struct ik_link *link;
    bool is_running; // The search's thread owns the link.
    pthread_t thread;
    atomic_bool found;
};

icekeys_status ik_search_begin(struct ik_search *search, struct ik_link *link,
                               struct ik_error *error);
// Returns true once, when the chip has been opened and its link started. That ends the search.
bool ik_search_succeeds(struct ik_search *search);
// Waits for the search's thread, if there is one. Set the link's `abandoned` first.
void ik_search_end(struct ik_search *search);

#endif

// What all public calls share: the lock, error text, and checks of their arguments.
#ifndef IK_API_CALL_H
#define IK_API_CALL_H

#include "lib/panel/panel.h"

// The error of the calling thread's latest call that had no panel.
struct ik_error *ik_thread_error(void);

// A public call is `IK_CALL(panel, work(panel, ...))`: the work runs under the lock.
#define IK_CALL(panel, work) (ik_enter(panel) ? ik_leave(panel, work) : ICEKEYS_ERROR_ARGUMENT)
bool ik_enter(icekeys *panel);
icekeys_status ik_leave(icekeys *panel, icekeys_status status);

icekeys_status ik_find_board(icekeys *panel, int number, struct ik_board **board);

struct ik_key_range {
    const struct ik_key *first, *end;
};

icekeys_status ik_find_key(icekeys *panel, int number, const struct ik_key **key);
// Also takes ICEKEYS_ALL_KEYS.
icekeys_status ik_find_keys(icekeys *panel, int number, struct ik_key_range *range);

// Refuses unless all these keys have the ik_feature bits.
icekeys_status ik_require_feature(icekeys *panel, const struct ik_key_range *keys,
                                  unsigned features, const char *what);

// Refuses if the board is lost.
icekeys_status ik_require_board(icekeys *panel, const struct ik_board *board);

// Waits until every board has room for a commit. The time-out may be ICEKEYS_NO_TIMEOUT.
icekeys_status ik_wait_for_room(icekeys *panel, int timeout_ms);
bool ik_has_room(const icekeys *panel);
// Waits until the board has room and no open inquiry. Call it before an inquiry, and again for the
// answer. Fails if the board is lost meanwhile.
icekeys_status ik_wait_for_answer(icekeys *panel, const struct ik_board *board);

icekeys_status ik_check_picture(icekeys *panel, const uint8_t *bits, size_t stride, unsigned width);
// Asks the board for a key's picture, if another program drew it.
icekeys_status ik_know_picture(icekeys *panel, const struct ik_key *key);

// Copies as much of a struct that begins with its size as the caller's version has room for.
icekeys_status ik_give_struct(icekeys *panel, void *theirs, const void *ours, size_t our_size);

#endif

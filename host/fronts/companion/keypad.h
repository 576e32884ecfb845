// The keys of a locked surface, on which its PIN is entered. Keys with a switch are the digits. If
// there are fewer than ten, the last turns to the next digits; a lone key steps through them, and a
// long press enters one.
#ifndef IK_FRONTS_COMPANION_KEYPAD_H
#define IK_FRONTS_COMPANION_KEYPAD_H

#include "console/share.h"

// Zeroed, it is at its first digits.
struct keypad {
    int first; // Of those on show, counted along 1 to 9 and 0.
    long digits_entered;
    uint64_t down_us; // Of a lone key, on its board's clock; or 0.
};

bool keypad_is_possible(const struct share *share);

// The digit that a DOWN or UP enters, or -1. Either way, the keypad may look different.
int keypad_on_event(struct keypad *keypad, const struct share *share, int rotation,
                    const icekeys_event *event);

icekeys_status keypad_stage(const struct keypad *keypad, const struct share *share, int rotation);

#endif

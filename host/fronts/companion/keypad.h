// The keypad on which the PIN of a locked surface is entered. The keys that have a switch show the
// digits. With fewer than ten such keys, the last one shows "More" and pages to the next digits.
// With only one, a short press steps to the next digit, and a long press enters it.
#ifndef IK_FRONTS_COMPANION_KEYPAD_H
#define IK_FRONTS_COMPANION_KEYPAD_H

#include "console/share.h"

// A zeroed keypad shows its first digits.
struct keypad {
    int first; // The first digit shown, as an index into 1, 2, ... 9, 0.
    long digits_entered;
    uint64_t down_us; // When a single-key keypad was pressed, on its board's clock; or 0.
};

bool keypad_is_possible(const struct share *share);

// Returns the digit that a DOWN or UP event enters, or -1. In both cases the keypad may need to be
// drawn again.
int keypad_on_event(struct keypad *keypad, const struct share *share, int rotation,
                    const icekeys_event *event);

icekeys_status keypad_stage(const struct keypad *keypad, const struct share *share, int rotation);

#endif

#include "fronts/companion/keypad.h"

#include "base/turn.h"
#include "base/util.h"
#include "console/legend.h"

#include <stdio.h>

enum { DIGITS = 10, LONG_PRESS_US = 600000 };

// Up to ten keys that have a switch, in the order in which the operator reads them.
struct pad {
    int keys[DIGITS];
    int count;
};

static int place_as_seen(struct console *console, int key, int rotation)
{
    icekeys_key_info info = console_key_info(console, key);
    struct ik_point seen = ik_turn((struct ik_point){info.column, info.row}, console->info.columns,
                                   console->info.rows, (360 - rotation) % 360);
    return seen.y * IK_MAX(console->info.columns, console->info.rows) + seen.x;
}

static struct pad pad_of(const struct share *share, int rotation)
{
    struct pad pad = {.count = 0};
    for (int last_place = -1; pad.count < DIGITS; pad.count++) {
        int next_place = INT32_MAX;
        FOR_EACH_KEY_OF (share, key) {
            int place = place_as_seen(share->console, key, rotation);
            if (place > last_place && place < next_place &&
                console_key_info(share->console, key).has_switch) {
                next_place = place;
                pad.keys[pad.count] = key;
            }
        }
        if (next_place == INT32_MAX)
            break;
        last_place = next_place;
    }
    return pad;
}

// Returns -1 if the key is not part of the keypad.
static int position_in(const struct pad *pad, int key)
{
    for (int position = 0; position < pad->count; position++)
        if (pad->keys[position] == key)
            return position;
    return -1;
}

static int digits_at_once(const struct pad *pad)
{
    return pad->count == DIGITS ? DIGITS : IK_MAX(pad->count - 1, 1);
}

static int digit_at(const struct keypad *keypad, const struct pad *pad, int position)
{
    bool has_one =
        position >= 0 && position < digits_at_once(pad) && keypad->first + position < DIGITS;
    return has_one ? (keypad->first + position + 1) % DIGITS : -1;
}

bool keypad_is_possible(const struct share *share)
{
    return pad_of(share, 0).count > 0;
}

int keypad_on_event(struct keypad *keypad, const struct share *share, int rotation,
                    const icekeys_event *event)
{
    const struct pad pad = pad_of(share, rotation);
    int position = position_in(&pad, event->key);
    bool is_down = event->type == ICEKEYS_EVENT_DOWN, acts = is_down,
         turns = position == digits_at_once(&pad);
    if (pad.count == 1 && position == 0) {
        acts = !is_down && keypad->down_us > 0;
        turns = event->time_us - keypad->down_us < LONG_PRESS_US;
        keypad->down_us = is_down ? event->time_us : 0;
    }
    int digit = acts && !turns ? digit_at(keypad, &pad, position) : -1;
    if (acts && turns)
        keypad->first += digits_at_once(&pad);
    // Go back to the first digits after each entry, so that a digit always takes the same presses.
    if (digit >= 0 || keypad->first >= DIGITS)
        keypad->first = 0;
    return digit;
}

icekeys_status keypad_stage(const struct keypad *keypad, const struct share *share, int rotation)
{
    const struct pad pad = pad_of(share, rotation);
    int stars = (int)IK_MIN(IK_MAX(keypad->digits_entered, 0), 8);
    FOR_EACH_KEY_OF (share, key) {
        int position = position_in(&pad, key), digit = digit_at(keypad, &pad, position);
        const char name[] = {(char)('0' + digit), '\0'};
        const char *word = position == digits_at_once(&pad) ? "More" : position < 0 ? "Locked" : "";
        bool shows_stars = stars > 0 && (word[0] || pad.count == 1);
        char text[32];
        snprintf(text, sizeof text, "%s%s%.*s", digit >= 0 ? name : word, shows_stars ? "\n" : "",
                 shows_stars ? stars : 0, "********");
        IK_TRY(stage_notice(share->console, key, text, digit >= 0 ? WHITE : BLACK,
                            digit >= 0 ? BLACK : WHITE, rotation));
    }
    return ICEKEYS_OK;
}

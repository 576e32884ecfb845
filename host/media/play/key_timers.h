// The timers behind blinking, long presses and sleep. Blinking and sleep work by staging a
// temporary colour or brightness, called an effect here, over the one that the program set.
#ifndef IK_MEDIA_PLAY_KEY_TIMERS_H
#define IK_MEDIA_PLAY_KEY_TIMERS_H

#include "base/error.h"

struct ik_key_timer {
    int hold_ms;
    bool blinks, shows_blink_color;
    uint8_t blink_color[3];
    // The key's own upper and lower colour, saved while it shows the blink colour.
    uint8_t own[2][3];
};

// Everything in this struct is restored when a batch is discarded.
struct ik_key_timer_settings {
    int blink_period_ms, sleep_after_ms, sleep_brightness;
    bool is_asleep, is_dimmed;
    int own_brightness; // The brightness to go back to, saved while the panel is dimmed.
    struct ik_key_timer keys[];
};

struct ik_press {
    // This press woke the panel, so neither it nor its release is reported.
    bool is_swallowed;
    uint64_t hold_at_us;      // When the HOLD event is due, on the panel's clock; or 0 if none is.
    icekeys_event hold_event; // Its type is nonzero for as long as the key is down.
};

struct ik_key_timers {
    icekeys *panel;
    int key_count;
    struct ik_key_timer_settings *settings, *saved;
    struct ik_press *presses;
    uint64_t last_activity_us;
    bool reported_asleep;
    // A release that is reported next, because its HOLD event had to go first. Its type is 0 if
    // there is none.
    icekeys_event delayed_release;
    // The last event's time on its board's clock, and on the panel's clock.
    uint64_t board_time_us, received_us;
};

// Returns false if memory ran out. Release the timers even then.
bool ik_key_timers_init(struct ik_key_timers *timers, icekeys *panel, int key_count);
void ik_key_timers_release(struct ik_key_timers *timers);

void ik_key_timers_save(struct ik_key_timers *timers);
void ik_key_timers_restore(struct ik_key_timers *timers);

// Stages the keys' own colours and brightness again, so that what is staged next replaces those
// values and not the effects.
void ik_key_timers_remove_effects(struct ik_key_timers *timers);
// Stages the effects that are due now. Returns true if that changed anything.
bool ik_key_timers_apply_effects(struct ik_key_timers *timers);
// Returns the time at which an effect or an event is next due.
uint64_t ik_key_timers_next_us(const struct ik_key_timers *timers);

// Updates the timers for one of the panel's events. Returns false if the event must be hidden from
// the program. If it is the release of a long press whose HOLD event has not been given yet, it is
// replaced by that event, and kept in `delayed_release`.
bool ik_key_timers_filter_event(struct ik_key_timers *timers, icekeys_event *event);
// Returns true, and fills in `event`, if a SLEEP, WAKE or HOLD event is due.
bool ik_key_timers_next_event(struct ik_key_timers *timers, icekeys_event *event);

#endif

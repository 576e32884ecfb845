// What keys do by themselves: blinking, long presses, and sleep when nobody is there.
#ifndef IK_MEDIA_PLAY_KEY_TIMERS_H
#define IK_MEDIA_PLAY_KEY_TIMERS_H

#include "base/error.h"

struct ik_key_timer {
    int hold_ms;
    bool blinks, shows_blink_color;
    uint8_t blink_color[3];
    uint8_t own[2][3]; // The key's colours, while it shows the other.
};

// All of this is taken back with a change.
struct ik_key_timer_settings {
    int blink_period_ms, sleep_after_ms, sleep_brightness;
    bool is_asleep, is_dimmed;
    int own_brightness; // While it is dimmed.
    struct ik_key_timer keys[];
};

struct ik_press {
    bool is_swallowed;
    uint64_t hold_at_us;      // On the panel's clock. 0 unless a hold is to come.
    icekeys_event hold_event; // Of that hold.
};

struct ik_key_timers {
    icekeys *panel;
    int key_count;
    struct ik_key_timer_settings *settings, *saved;
    struct ik_press *presses;
    uint64_t last_activity_us;
    bool reported_asleep;
    uint64_t board_time_us, received_us; // The last event's time, and when it came.
};

// False if memory ran out. Release them even then.
bool ik_key_timers_init(struct ik_key_timers *timers, icekeys *panel, int key_count);
void ik_key_timers_release(struct ik_key_timers *timers);

void ik_key_timers_save(struct ik_key_timers *timers);
void ik_key_timers_restore(struct ik_key_timers *timers);

// Stages the keys' own colours and brightness, so that a change finds and replaces those.
void ik_key_timers_remove_effects(struct ik_key_timers *timers);
// Stages what blinking and sleep ask for now. True if that changed anything.
bool ik_key_timers_apply_effects(struct ik_key_timers *timers);
// When they next have something to stage or to say.
uint64_t ik_key_timers_next_us(const struct ik_key_timers *timers);

// False if the panel's event is swallowed.
bool ik_key_timers_filter_event(struct ik_key_timers *timers, const icekeys_event *event);
// True if there is an event of their own.
bool ik_key_timers_next_event(struct ik_key_timers *timers, icekeys_event *event);

#endif

// What keys do by themselves: blinking, long presses, and sleep when nobody is there.
#ifndef IK_MEDIA_PLAY_HABITS_H
#define IK_MEDIA_PLAY_HABITS_H

#include "base/error.h"

struct ik_key_habit {
    int hold_ms;
    bool blinks, shows_other;
    uint8_t other[3];
    uint8_t own[2][3]; // The key's colours, while it shows the other.
};

// All of this is taken back with a change.
struct ik_habit_settings {
    int blink_period_ms, sleep_after_ms, sleep_brightness;
    bool is_asleep, is_dimmed;
    int own_brightness; // While it is dimmed.
    struct ik_key_habit keys[];
};

struct ik_press {
    bool is_swallowed;
    uint64_t hold_at_us;    // On the panel's clock. 0 unless a hold is to come.
    icekeys_event as_event; // Of that hold.
};

struct ik_habits {
    icekeys *panel;
    int key_count;
    struct ik_habit_settings *settings, *saved;
    struct ik_press *presses;
    uint64_t last_activity_us;
    bool said_asleep;
    uint64_t board_time_us, heard_us; // The last event's time, and when it came.
};

// False if memory ran out. Release them even then.
bool ik_habits_init(struct ik_habits *habits, icekeys *panel, int key_count);
void ik_habits_release(struct ik_habits *habits);

void ik_habits_save(struct ik_habits *habits);
void ik_habits_restore(struct ik_habits *habits);

// Stages the keys' own colours and brightness, so that a change finds and replaces those.
void ik_habits_lift(struct ik_habits *habits);
// Stages what blinking and sleep ask for now. True if that changed anything.
bool ik_habits_apply(struct ik_habits *habits);
// When they next have something to stage or to say.
uint64_t ik_habits_next_us(const struct ik_habits *habits);

// False if the panel's event is swallowed.
bool ik_habits_hear(struct ik_habits *habits, const icekeys_event *event);
// True if there is an event of their own.
bool ik_habits_speak(struct ik_habits *habits, icekeys_event *event);

#endif

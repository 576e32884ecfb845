#include "media/play/habits.h"

#include "base/util.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_BLINK_PERIOD_MS = 1000 };

static size_t size_of_settings(const struct ik_habits *habits)
{
    return sizeof *habits->settings + (size_t)habits->key_count * sizeof habits->settings->keys[0];
}

bool ik_habits_init(struct ik_habits *habits, icekeys *panel, int key_count)
{
    *habits = (struct ik_habits){panel, key_count, .last_activity_us = icekeys_time_us(panel)};
    habits->settings = calloc(1, size_of_settings(habits));
    habits->saved = calloc(1, size_of_settings(habits));
    habits->presses = calloc((size_t)key_count + 1, sizeof habits->presses[0]);
    if (habits->settings)
        habits->settings->blink_period_ms = DEFAULT_BLINK_PERIOD_MS;
    return habits->settings && habits->saved && habits->presses;
}

void ik_habits_release(struct ik_habits *habits)
{
    free(habits->settings);
    free(habits->saved);
    free(habits->presses);
}

void ik_habits_save(struct ik_habits *habits)
{
    memcpy(habits->saved, habits->settings, size_of_settings(habits));
}

void ik_habits_restore(struct ik_habits *habits)
{
    memcpy(habits->settings, habits->saved, size_of_settings(habits));
}

static icekeys_light light_of(const struct ik_habits *habits, int key)
{
    icekeys_light light = {.size = sizeof light};
    icekeys_get_light(habits->panel, key, &light);
    return light;
}

// A colour that the key got meanwhile is its own from now on.
static bool show_other(struct ik_habits *habits, int number, bool wanted)
{
    struct ik_key_habit *key = &habits->settings->keys[number];
    if (!wanted && !key->shows_other)
        return false;
    icekeys_light light = light_of(habits, number);
    bool has_other = key->shows_other && memcmp(light.upper, key->other, 3) == 0;
    key->shows_other = wanted;
    if (has_other == wanted)
        return false;
    if (wanted) {
        memcpy(key->own[0], light.upper, 3);
        memcpy(key->own[1], light.lower, 3);
    }
    const uint8_t *upper = wanted ? key->other : key->own[0];
    if (!wanted && memcmp(upper, key->own[1], 3) != 0)
        icekeys_set_split_color(habits->panel, number, upper, key->own[1]);
    else
        icekeys_set_color(habits->panel, number, upper[0], upper[1], upper[2]);
    return true;
}

// Families begin at different levels, and the lowest suits all.
static int brightness_of(const struct ik_habits *habits)
{
    int lowest = 100;
    for (int key = 0; key < habits->key_count; key++) {
        int own = light_of(habits, key).brightness;
        lowest = IK_MIN(lowest, own);
    }
    return lowest;
}

static bool dim(struct ik_habits *habits, bool wanted)
{
    struct ik_habit_settings *settings = habits->settings;
    if (wanted == settings->is_dimmed)
        return false;
    settings->is_dimmed = wanted;
    int now = brightness_of(habits);
    bool was_set_meanwhile = now != IK_MIN(settings->own_brightness, settings->sleep_brightness);
    settings->own_brightness = wanted || was_set_meanwhile ? now : settings->own_brightness;
    icekeys_set_brightness(habits->panel, wanted ? IK_MIN(now, settings->sleep_brightness)
                                                 : settings->own_brightness);
    return true;
}

void ik_habits_lift(struct ik_habits *habits)
{
    for (int key = 0; key < habits->key_count; key++)
        show_other(habits, key, false);
    dim(habits, false);
}

static uint64_t half_period_us(const struct ik_habits *habits)
{
    return UINT64_C(500) * (uint64_t)habits->settings->blink_period_ms;
}

// A key that is held shows that someone is there.
static uint64_t bedtime_us(const struct ik_habits *habits)
{
    const struct ik_habit_settings *settings = habits->settings;
    if (settings->is_asleep || settings->sleep_after_ms == 0)
        return IK_NEVER;
    for (int key = 0; key < habits->key_count; key++)
        if (habits->presses[key].as_event.type != 0)
            return IK_NEVER;
    return habits->last_activity_us + UINT64_C(1000) * (uint64_t)settings->sleep_after_ms;
}

bool ik_habits_apply(struct ik_habits *habits)
{
    uint64_t now = icekeys_time_us(habits->panel);
    bool is_other_half = now / half_period_us(habits) % 2;
    habits->settings->is_asleep |= now >= bedtime_us(habits);
    bool changed = dim(habits, habits->settings->is_asleep);
    for (int key = 0; key < habits->key_count; key++)
        changed |= show_other(habits, key, habits->settings->keys[key].blinks && is_other_half);
    return changed;
}

uint64_t ik_habits_next_us(const struct ik_habits *habits)
{
    uint64_t now = icekeys_time_us(habits->panel), next = bedtime_us(habits),
             half = half_period_us(habits);
    for (int key = 0; key < habits->key_count; key++) {
        if (habits->settings->keys[key].blinks)
            next = IK_MIN(next, (now / half + 1) * half);
        if (habits->presses[key].hold_at_us > 0)
            next = IK_MIN(next, habits->presses[key].hold_at_us);
    }
    return next;
}

bool ik_habits_hear(struct ik_habits *habits, const icekeys_event *event)
{
    uint64_t now = habits->heard_us = icekeys_time_us(habits->panel);
    habits->board_time_us = event->time_us;
    if (event->key < 0)
        return true;
    struct ik_press *press = &habits->presses[event->key];
    bool was_swallowed = press->is_swallowed;
    habits->last_activity_us = now;
    *press = (struct ik_press){.is_swallowed = false};
    if (event->type == ICEKEYS_EVENT_UP)
        return !was_swallowed;

    uint64_t hold_us = UINT64_C(1000) * (uint64_t)habits->settings->keys[event->key].hold_ms;
    press->is_swallowed = habits->settings->is_asleep;
    press->hold_at_us = hold_us > 0 && !press->is_swallowed ? now + hold_us : 0;
    press->as_event = (icekeys_event){ICEKEYS_EVENT_HOLD, event->key, event->board,
                                      .time_us = event->time_us + hold_us};
    habits->settings->is_asleep = false;
    return !press->is_swallowed;
}

bool ik_habits_speak(struct ik_habits *habits, icekeys_event *event)
{
    uint64_t now = icekeys_time_us(habits->panel);
    if (habits->said_asleep != habits->settings->is_asleep) {
        habits->said_asleep = habits->settings->is_asleep;
        *event = (icekeys_event){habits->said_asleep ? ICEKEYS_EVENT_SLEEP : ICEKEYS_EVENT_WAKE, -1,
                                 .time_us = habits->board_time_us + (now - habits->heard_us)};
        return true;
    }
    for (struct ik_press *press = habits->presses; press < habits->presses + habits->key_count;
         press++) {
        if (press->hold_at_us > 0 && now >= press->hold_at_us) {
            press->hold_at_us = 0;
            *event = press->as_event;
            return true;
        }
    }
    return false;
}

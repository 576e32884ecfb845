#include "media/play/key_timers.h"

#include "base/util.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_BLINK_PERIOD_MS = 1000 };

static size_t size_of_settings(const struct ik_key_timers *timers)
{
    return sizeof *timers->settings + (size_t)timers->key_count * sizeof timers->settings->keys[0];
}

bool ik_key_timers_init(struct ik_key_timers *timers, icekeys *panel, int key_count)
{
    *timers = (struct ik_key_timers){panel, key_count, .last_activity_us = icekeys_time_us(panel)};
    timers->settings = calloc(1, size_of_settings(timers));
    timers->saved = calloc(1, size_of_settings(timers));
    timers->presses = calloc((size_t)key_count + 1, sizeof timers->presses[0]);
    if (timers->settings)
        timers->settings->blink_period_ms = DEFAULT_BLINK_PERIOD_MS;
    return timers->settings && timers->saved && timers->presses;
}

void ik_key_timers_release(struct ik_key_timers *timers)
{
    free(timers->settings);
    free(timers->saved);
    free(timers->presses);
}

void ik_key_timers_save(struct ik_key_timers *timers)
{
    memcpy(timers->saved, timers->settings, size_of_settings(timers));
}

void ik_key_timers_restore(struct ik_key_timers *timers)
{
    memcpy(timers->settings, timers->saved, size_of_settings(timers));
}

static icekeys_light light_of(const struct ik_key_timers *timers, int key)
{
    icekeys_light light = {.size = sizeof light};
    icekeys_get_light(timers->panel, key, &light);
    return light;
}

// If the program has set another colour during the blink, that becomes the key's own colour.
static bool show_blink_color(struct ik_key_timers *timers, int number, bool wanted)
{
    struct ik_key_timer *key = &timers->settings->keys[number];
    if (!wanted && !key->shows_blink_color)
        return false;
    icekeys_light light = light_of(timers, number);
    bool has_blink_color = key->shows_blink_color && memcmp(light.upper, key->blink_color, 3) == 0;
    key->shows_blink_color = wanted;
    if (has_blink_color == wanted)
        return false;
    if (wanted) {
        memcpy(key->own[0], light.upper, 3);
        memcpy(key->own[1], light.lower, 3);
    }
    const uint8_t *upper = wanted ? key->blink_color : key->own[0];
    if (!wanted && memcmp(upper, key->own[1], 3) != 0)
        icekeys_set_split_color(timers->panel, number, upper, key->own[1]);
    else
        icekeys_set_color(timers->panel, number, upper[0], upper[1], upper[2]);
    return true;
}

// Families have different default brightnesses, and the lowest one suits all keys.
static int brightness_of(const struct ik_key_timers *timers)
{
    int lowest = 100;
    for (int key = 0; key < timers->key_count; key++) {
        int own = light_of(timers, key).brightness;
        lowest = IK_MIN(lowest, own);
    }
    return lowest;
}

static bool dim(struct ik_key_timers *timers, bool wanted)
{
    struct ik_key_timer_settings *settings = timers->settings;
    if (wanted == settings->is_dimmed)
        return false;
    settings->is_dimmed = wanted;
    int now = brightness_of(timers);
    bool was_set_meanwhile = now != IK_MIN(settings->own_brightness, settings->sleep_brightness);
    settings->own_brightness = wanted || was_set_meanwhile ? now : settings->own_brightness;
    icekeys_set_brightness(timers->panel, wanted ? IK_MIN(now, settings->sleep_brightness)
                                                 : settings->own_brightness);
    return true;
}

void ik_key_timers_remove_effects(struct ik_key_timers *timers)
{
    for (int key = 0; key < timers->key_count; key++)
        show_blink_color(timers, key, false);
    dim(timers, false);
}

static uint64_t half_period_us(const struct ik_key_timers *timers)
{
    return UINT64_C(500) * (uint64_t)timers->settings->blink_period_ms;
}

// The panel does not go to sleep while a key is held down.
static uint64_t sleep_due_us(const struct ik_key_timers *timers)
{
    const struct ik_key_timer_settings *settings = timers->settings;
    if (settings->is_asleep || settings->sleep_after_ms == 0)
        return IK_NEVER;
    for (int key = 0; key < timers->key_count; key++)
        if (timers->presses[key].hold_event.type != 0)
            return IK_NEVER;
    return timers->last_activity_us + UINT64_C(1000) * (uint64_t)settings->sleep_after_ms;
}

bool ik_key_timers_apply_effects(struct ik_key_timers *timers)
{
    uint64_t now = icekeys_time_us(timers->panel);
    bool is_blink_phase = now / half_period_us(timers) % 2;
    timers->settings->is_asleep |= now >= sleep_due_us(timers);
    icekeys_set_standby(timers->panel, timers->settings->is_asleep);
    bool changed = dim(timers, timers->settings->is_asleep);
    for (int key = 0; key < timers->key_count; key++)
        changed |=
            show_blink_color(timers, key, timers->settings->keys[key].blinks && is_blink_phase);
    return changed;
}

uint64_t ik_key_timers_next_us(const struct ik_key_timers *timers)
{
    uint64_t now = icekeys_time_us(timers->panel), next = sleep_due_us(timers),
             half = half_period_us(timers);
    for (int key = 0; key < timers->key_count; key++) {
        if (timers->settings->keys[key].blinks)
            next = IK_MIN(next, (now / half + 1) * half);
        if (timers->presses[key].hold_at_us > 0)
            next = IK_MIN(next, timers->presses[key].hold_at_us);
    }
    return next;
}

bool ik_key_timers_filter_event(struct ik_key_timers *timers, icekeys_event *event)
{
    uint64_t now = timers->received_us = icekeys_time_us(timers->panel);
    timers->board_time_us = event->time_us;
    if (event->key < 0)
        return true;
    struct ik_press *press = &timers->presses[event->key];
    // The board's clock decides whether a press was long, however late the program reads its
    // events.
    if (event->type == ICEKEYS_EVENT_UP && press->hold_at_us > 0 &&
        event->time_us >= press->hold_event.time_us) {
        timers->delayed_release = *event;
        *event = press->hold_event;
        press->hold_at_us = 0;
        return true;
    }
    bool was_swallowed = press->is_swallowed;
    timers->last_activity_us = now;
    *press = (struct ik_press){.is_swallowed = false};
    if (event->type == ICEKEYS_EVENT_UP)
        return !was_swallowed;

    uint64_t hold_us = UINT64_C(1000) * (uint64_t)timers->settings->keys[event->key].hold_ms;
    press->is_swallowed = timers->settings->is_asleep;
    press->hold_at_us = hold_us > 0 && !press->is_swallowed ? now + hold_us : 0;
    press->hold_event = (icekeys_event){ICEKEYS_EVENT_HOLD, event->key, event->board,
                                        .time_us = event->time_us + hold_us};
    timers->settings->is_asleep = false;
    return !press->is_swallowed;
}

bool ik_key_timers_next_event(struct ik_key_timers *timers, icekeys_event *event)
{
    uint64_t now = icekeys_time_us(timers->panel);
    if (timers->reported_asleep != timers->settings->is_asleep) {
        timers->reported_asleep = timers->settings->is_asleep;
        *event =
            (icekeys_event){timers->reported_asleep ? ICEKEYS_EVENT_SLEEP : ICEKEYS_EVENT_WAKE, -1,
                            .time_us = timers->board_time_us + (now - timers->received_us)};
        return true;
    }
    for (struct ik_press *press = timers->presses; press < timers->presses + timers->key_count;
         press++) {
        if (press->hold_at_us > 0 && now >= press->hold_at_us) {
            press->hold_at_us = 0;
            *event = press->hold_event;
            return true;
        }
    }
    return false;
}

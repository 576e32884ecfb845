// The public calls for blinking, long presses and sleep, and for reading events with those
// included.
#include "base/bounds.h"
#include "base/util.h"
#include "media/play/context.h"

#include <string.h>

static icekeys_status check_keys(icekeys_media *media, const int *keys, size_t count)
{
    IK_TRY(ik_media_begin(media, count == 0 ? (const void *)media : keys, NULL, 0, NULL));
    for (size_t i = 0; i < count; i++)
        if (keys[i] < 0 || keys[i] >= media->info.keys)
            return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                           "there is no key %d: the panel has %d", keys[i], media->info.keys);
    return ICEKEYS_OK;
}

static icekeys_status check_range(icekeys_media *media, const char *what, int value, int least,
                                  int most)
{
    IK_TRY(check_keys(media, NULL, 0));
    if (value < least || value > most)
        return ik_fail(&media->error, ICEKEYS_ERROR_ARGUMENT,
                       "%s of %d is out of range: give %d to %d", what, value, least, most);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_blink(icekeys_media *media, const int *keys, size_t count,
                                 const uint8_t *other)
{
    IK_TRY(check_keys(media, keys, count));
    ik_key_timers_remove_effects(&media->timers);
    for (size_t i = 0; i < (count > 0 ? count : (size_t)media->info.keys); i++) {
        struct ik_key_timer *key = &media->timers.settings->keys[count > 0 ? (size_t)keys[i] : i];
        key->blinks = other != NULL;
        if (other)
            memcpy(key->blink_color, other, sizeof key->blink_color);
    }
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_blink_period(icekeys_media *media, int milliseconds)
{
    IK_TRY(check_range(media, "a blinking period", milliseconds, IK_SHORTEST_BLINK_MS, INT32_MAX));
    media->timers.settings->blink_period_ms = milliseconds;
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_hold(icekeys_media *media, const int *keys, size_t count,
                                int milliseconds)
{
    IK_TRY(check_keys(media, keys, count));
    IK_TRY(check_range(media, "a hold", milliseconds, 0, INT32_MAX));
    for (size_t i = 0; i < (count > 0 ? count : (size_t)media->info.keys); i++)
        media->timers.settings->keys[count > 0 ? (size_t)keys[i] : i].hold_ms = milliseconds;
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_sleep(icekeys_media *media, int milliseconds, int brightness)
{
    IK_TRY(check_range(media, "a time until sleep", milliseconds, -1, INT32_MAX));
    IK_TRY(check_range(media, "a brightness", brightness, -1, 100));
    struct ik_key_timer_settings *settings = media->timers.settings;
    ik_key_timers_remove_effects(&media->timers);
    settings->sleep_after_ms = milliseconds < 0 ? settings->sleep_after_ms : milliseconds;
    settings->sleep_brightness = brightness < 0 ? settings->sleep_brightness : brightness;
    media->timers.last_activity_us = icekeys_time_us(media->panel);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_asleep(icekeys_media *media, bool asleep)
{
    IK_TRY(check_keys(media, NULL, 0));
    media->timers.settings->is_asleep = asleep;
    media->timers.last_activity_us = icekeys_time_us(media->panel);
    return ICEKEYS_OK;
}

static int next_panel_event(icekeys_media *media, icekeys_event *event, int timeout_ms)
{
    icekeys_event *delayed = &media->timers.delayed_release;
    if (delayed->type == 0)
        return icekeys_next_event(media->panel, event, timeout_ms);
    *event = *delayed;
    *delayed = (icekeys_event){.key = 0};
    return 1;
}

// The panel's events are read first, so that the queued release of a short press prevents a HOLD
// event.
int icekeys_media_next_event(icekeys_media *media, icekeys_event *event, int timeout_ms)
{
    IK_TRY(ik_media_begin(media, event, NULL, 0, NULL));
    struct ik_key_timers *timers = &media->timers;
    uint64_t now = icekeys_time_us(media->panel);
    uint64_t end = timeout_ms < 0 ? IK_NEVER : now + UINT64_C(1000) * (uint64_t)timeout_ms;
    for (int wait_ms = 0;;) {
        int result = next_panel_event(media, event, wait_ms);
        IK_TRY(ik_media_check(media, (icekeys_status)result));
        if (result > 0 ? ik_key_timers_filter_event(timers, event)
                       : ik_key_timers_next_event(timers, event))
            return 1;
        now = icekeys_time_us(media->panel);
        if (result == 0 && now >= end)
            return 0;
        uint64_t next = ik_key_timers_next_us(timers), until = next > now ? IK_MIN(end, next) : end;
        wait_ms =
            result > 0 ? 0 : (int)IK_MIN(IK_DIVIDE_UP(IK_MIN(until - now, UINT32_MAX), 1000), 1000);
    }
}

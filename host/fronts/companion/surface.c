#include "fronts/companion/surface.h"

#include "base/turn.h"
#include "console/legend.h"

#include <stdlib.h>
#include <string.h>

enum { DIMMEST_OUTAGE = 10 };

static icekeys_status stage(void *context);

icekeys_status surface_init(struct surface *surface, struct console *console, const char *keys,
                            bool prefers_bitmaps)
{
    *surface = (struct surface){
        .prefers_bitmaps = prefers_bitmaps, .brightness = -1, .batch = {stage, surface, 0, NULL}};
    IK_TRY(share_init(&surface->share, console, keys));
    surface->keys = calloc((size_t)console->info.keys, sizeof surface->keys[0]);
    if (!surface->keys)
        return ik_fail_memory(&console->error);
    surface_enter(surface, SURFACE_OFFLINE);
    return ICEKEYS_OK;
}

void surface_release(struct surface *surface)
{
    batch_abandon(&surface->batch);
    if (surface->keys)
        surface_enter(surface, SURFACE_OFFLINE);
    free(surface->keys);
    surface->keys = NULL;
    share_release(&surface->share);
}

int surface_place_of(const struct surface *surface, int key)
{
    icekeys_key_info info = console_key_info(surface->share.console, key);
    return info.row * surface->share.console->info.columns + info.column;
}

int surface_key_at(const struct surface *surface, long place)
{
    FOR_EACH_KEY_OF (&surface->share, key) {
        if (surface_place_of(surface, key) == place)
            return key;
    }
    return -1;
}

void surface_enter(struct surface *surface, enum surface_mode mode)
{
    if (mode != surface->mode)
        surface->keypad = (struct keypad){.first = 0};
    surface->mode = mode;
    FOR_EACH_KEY_OF (&surface->share, key) {
        button_clear(&surface->keys[key].button);
        surface->keys[key].is_stale = true;
    }
    burst_extend(&surface->burst);
}

void surface_take_state(struct surface *surface, int key, const struct message *state)
{
    const icekeys_key_info info = console_key_info(surface->share.console, key);
    surface->keys[key].is_stale |=
        button_read(&surface->keys[key].button, state, &info, surface->prefers_bitmaps);
    burst_extend(&surface->burst);
}

// Companion's angle is that of the surface, so the pictures turn the other way.
void surface_take_lock(struct surface *surface, const struct message *lock)
{
    const char *angle = message_field(lock, "ROTATION");
    long degrees = angle ? strtol(angle, NULL, 10) % 360 : 0;
    if (angle && degrees % 90 == 0)
        surface->rotation = (int)(360 - degrees) % 360;
    bool is_locked = message_number(lock, "LOCKED", 1) == 1;
    if (is_locked || surface->mode == SURFACE_LOCKED)
        surface_enter(surface, is_locked ? SURFACE_LOCKED : SURFACE_IN_USE);
    surface->keypad.digits_entered = message_number(lock, "CHARACTER_COUNT", INT32_MAX);
}

void surface_take_brightness(struct surface *surface, int percent)
{
    surface->brightness = percent;
    burst_extend(&surface->burst);
}

int surface_on_event(struct surface *surface, const icekeys_event *event)
{
    if (surface->mode != SURFACE_LOCKED)
        return -1;
    burst_extend(&surface->burst);
    return keypad_on_event(&surface->keypad, &surface->share, surface->rotation, event);
}

// Companion states the rotation only in LOCKED-STATE, but the offsets between the buttons'
// locations reveal it too. While the states for a new rotation are arriving, the keys disagree, and
// the old rotation is kept.
static int rotation_by_locations(const struct surface *surface)
{
    unsigned possible = 0xF;
    const struct button *first = NULL;
    icekeys_key_info origin = {0};
    FOR_EACH_KEY_OF (&surface->share, key) {
        const struct button *button = &surface->keys[key].button;
        if (!button->has_location)
            continue;
        icekeys_key_info info = console_key_info(surface->share.console, key);
        origin = first ? origin : info;
        first = first ? first : button;
        const struct ik_point way = {button->column - first->column, button->row - first->row};
        for (int quarters = 0; quarters < 4; quarters++) {
            struct ik_point turned = ik_turn(way, 1, 1, 90 * quarters);
            if (turned.x != info.column - origin.column || turned.y != info.row - origin.row)
                possible &= ~(1U << quarters);
        }
    }
    return __builtin_popcount(possible) == 1 ? 90 * __builtin_ctz(possible) : surface->rotation;
}

// A dimmed panel stays dim while offline, but not so dim that "Offline" cannot be read.
static icekeys_status stage_brightness(struct surface *surface)
{
    struct console *console = surface->share.console;
    int percent = surface->brightness;
    if (percent >= 0)
        IK_TRY(console_check(console, icekeys_set_brightness(console->panel, percent)));
    icekeys_light now = {.size = sizeof now};
    IK_TRY(console_check(console, icekeys_get_light(console->panel, 0, &now)));
    if (surface->mode == SURFACE_OFFLINE && now.brightness < DIMMEST_OUTAGE)
        return console_check(console, icekeys_set_brightness(console->panel, DIMMEST_OUTAGE));
    return ICEKEYS_OK;
}

static icekeys_status stage(void *context)
{
    struct surface *surface = context;
    static const uint8_t amber[3] = {255, 128, 0};
    struct console *console = surface->share.console;
    IK_TRY(stage_brightness(surface));
    if (surface->mode == SURFACE_LOCKED)
        return keypad_stage(&surface->keypad, &surface->share, surface->rotation);

    int rotation = rotation_by_locations(surface);
    FOR_EACH_KEY_OF (&surface->share, number) {
        const struct surface_key *key = &surface->keys[number];
        if (!key->is_stale && rotation == surface->rotation)
            continue;
        IK_TRY(
            surface->mode == SURFACE_OFFLINE
                ? stage_notice(console, number, "Offline", BLACK, amber, rotation)
                : button_stage(&key->button, console, number, rotation, surface->prefers_bitmaps));
    }
    return ICEKEYS_OK;
}

static icekeys_status note_shown(struct surface *surface, icekeys_status status)
{
    if (batch_is_waiting(&surface->batch))
        return ICEKEYS_OK;
    // The workers have been kept from running, so try again.
    if (status == ICEKEYS_ERROR_TIMEOUT) {
        burst_extend(&surface->burst);
        return ICEKEYS_OK;
    }
    surface->brightness = -1;
    if (surface->mode != SURFACE_LOCKED) {
        surface->rotation = rotation_by_locations(surface);
        FOR_EACH_KEY_OF (&surface->share, key)
            surface->keys[key].is_stale = false;
    }
    return status;
}

icekeys_status surface_serve(struct surface *surface, struct wait *wait)
{
    if (!batch_is_waiting(&surface->batch) && !burst_is_over(&surface->burst, wait))
        return ICEKEYS_OK;
    return note_shown(surface, batch_try(&surface->batch, surface->share.console));
}

icekeys_status surface_show(struct surface *surface)
{
    return note_shown(surface, batch_run(&surface->batch, surface->share.console));
}

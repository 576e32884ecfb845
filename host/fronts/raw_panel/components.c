#include "fronts/raw_panel/components.h"

#include <stdlib.h>

enum { BRIGHTEST = 8 };

static icekeys_status stage(void *context)
{
    const struct components *components = context;
    struct console *console = components->share.console;
    if (components->brightness >= 0)
        IK_TRY(
            console_check(console, icekeys_set_brightness(console->panel, components->brightness)));
    displays_stage(&components->displays);
    return lamps_stage(&components->lamps);
}

icekeys_status components_init(struct components *components, struct console *console,
                               const char *keys)
{
    size_t count = (size_t)console->info.keys;
    *components = (struct components){
        .share.console = console,
        .lamps = {&components->share, .of = calloc(count, sizeof components->lamps.of[0])},
        .displays = {&components->share, calloc(count, sizeof(struct display_content *))},
        .batch = {stage, components, 0, NULL},
        .chosen = calloc(count, sizeof components->chosen[0]),
        .is_chosen = calloc(count, sizeof components->is_chosen[0]),
        .brightness = -1};
    if (!components->lamps.of || !components->displays.of || !components->chosen ||
        !components->is_chosen)
        return ik_fail_memory(&console->error);
    return share_init(&components->share, console, keys);
}

void components_release(struct components *components)
{
    batch_abandon(&components->batch);
    if (components->displays.of)
        displays_clear(&components->displays);
    free(components->displays.of);
    share_release(&components->share);
    free(components->lamps.of);
    free(components->chosen);
    free(components->is_chosen);
}

// Fills `chosen` with the listed keys, without duplicates, and returns their number. A NULL list
// means all keys.
static size_t choose(struct components *components, const char *list)
{
    size_t count = 0;
    for (long key = 0; list && next_key_of(&list, &key);)
        if (share_has(&components->share, key))
            components->is_chosen[key] = true;
    FOR_EACH_KEY_OF (&components->share, key) {
        if (!list || components->is_chosen[key])
            components->chosen[count++] = key;
        components->is_chosen[key] = false;
    }
    return count;
}

static struct lamp *lamp_to_change(struct components *components, size_t chosen)
{
    struct lamp *lamp = &components->lamps.of[components->chosen[chosen]];
    lamp->is_stale = true;
    return lamp;
}

static icekeys_status take_text(struct components *components, size_t count, char *value)
{
    struct display_content content = {.users = 0};
    readout_parse(&content.readout, value);
    for (size_t i = 0; i < count; i++)
        lamp_to_change(components, i)->has_display = !readout_is_blank(&content.readout);
    return displays_set(&components->displays, components->chosen, count, &content);
}

icekeys_status components_take(struct components *components, const struct request *request)
{
    enum request_type type = request->type;
    size_t count = choose(components, type >= REQUEST_STATE ? request->components : NULL);
    burst_extend(&components->burst);
    if (type == REQUEST_BRIGHTNESS)
        components->brightness = 100 * request->number / BRIGHTEST;
    if (type == REQUEST_DIMMED_GAIN)
        components->lamps.dimmed_gain = request->number;
    for (size_t i = 0; i < count; i++) {
        if (type == REQUEST_STATE)
            lamp_to_change(components, i)->state = (uint16_t)request->number;
        else if (type == REQUEST_COLOR)
            lamp_to_change(components, i)->color = (uint8_t)request->number;
        else if (type == REQUEST_DIMMED_GAIN)
            lamp_to_change(components, i);
        else if (type == REQUEST_CLEAR || type == REQUEST_CLEAR_LIGHTS)
            lamp_to_change(components, i)->state = lamp_to_change(components, i)->color = 0;
    }
    if (type == REQUEST_TEXT || type == REQUEST_CLEAR || type == REQUEST_CLEAR_DISPLAYS)
        return take_text(components, count, request->value);
    return ICEKEYS_OK;
}

icekeys_status components_take_picture(struct components *components, const struct parts *picture)
{
    const struct display_content content = {
        .picture = parts_unpack(picture), .x = picture->x, .y = picture->y};
    if (!content.picture.rgb)
        return ik_fail_memory(&components->share.console->error);
    size_t count = choose(components, picture->components);
    for (size_t i = 0; i < count; i++)
        lamp_to_change(components, i)->has_display = true;
    burst_extend(&components->burst);
    return displays_set(&components->displays, components->chosen, count, &content);
}

static icekeys_status note_shown(struct components *components, icekeys_status status)
{
    if (batch_is_waiting(&components->batch))
        return ICEKEYS_OK;
    // The workers have been kept from running, so try again.
    if (status == ICEKEYS_ERROR_TIMEOUT) {
        burst_extend(&components->burst);
        return ICEKEYS_OK;
    }
    components->brightness = -1;
    displays_clear(&components->displays);
    FOR_EACH_KEY_OF (&components->share, key)
        components->lamps.of[key].is_stale = false;
    return status;
}

icekeys_status components_show(struct components *components)
{
    return note_shown(components, batch_run(&components->batch, components->share.console));
}

icekeys_status components_serve(struct components *components, struct wait *wait)
{
    bool blinks = lamps_blink(&components->lamps, wait);
    if (!batch_is_waiting(&components->batch) && !burst_is_over(&components->burst, wait) &&
        !blinks)
        return ICEKEYS_OK;
    return note_shown(components, batch_try(&components->batch, components->share.console));
}

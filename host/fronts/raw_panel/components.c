#include "fronts/raw_panel/components.h"

#include "base/util.h"
#include "console/legend.h"
#include "fronts/raw_panel/readout.h"

#include <string.h>

enum { BRIGHTEST = 8 };

icekeys_status components_init(struct components *components, struct console *console,
                               const char *keys)
{
    size_t count = (size_t)console->info.keys;
    *components = (struct components){
        .lamps = {&components->share, .of = calloc(count, sizeof components->lamps.of[0])},
        .chosen = calloc(count, sizeof components->chosen[0]),
        .is_chosen = calloc(count, sizeof components->is_chosen[0]),
        .brightness = -1};
    if (!components->lamps.of || !components->chosen || !components->is_chosen)
        return ik_fail_memory(&console->error);
    return share_init(&components->share, console, keys);
}

void components_release(struct components *components)
{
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

// An empty display is all light, so that the lamp's colour fills the key.
static icekeys_status draw_text(struct components *components, size_t count, char *value)
{
    struct console *console = components->share.console;
    struct readout readout;
    readout_parse(&readout, value);
    bool is_blank = readout_is_blank(&readout);
    readout.options.title = readout.title;
    readout.options.invert &= !is_blank;
    for (size_t i = 0; i < count; i++)
        lamp_to_change(components, i)->has_display = !is_blank;
    return count == 0 ? ICEKEYS_OK
                      : console_check_media(
                            console, icekeys_draw_label(console->media, components->chosen, count,
                                                        readout.text, &readout.options));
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
        return draw_text(components, count, request->value);
    return ICEKEYS_OK;
}

// A picture that fits the key, or that has an offset, is drawn pixel for pixel. Any other is scaled
// down.
static icekeys_status draw_picture(struct console *console, int key, const struct parts *parts,
                                   struct pixels picture)
{
    const icekeys_key_info info = console_key_info(console, key);
    uint8_t glass[3 * ICEKEYS_MAX_KEY_WIDTH * ICEKEYS_MAX_KEY_HEIGHT] = {0};
    if ((picture.width <= info.width && picture.height <= info.height) || parts->x > 0 ||
        parts->y > 0) {
        const struct pixels whole = {glass, info.width, info.height, 3 * (size_t)info.width};
        int left = parts->x == CENTRED ? (whole.width - picture.width) / 2 : parts->x,
            top = parts->y == CENTRED ? (whole.height - picture.height) / 2 : parts->y;
        for (int y = IK_MAX(top, 0); y < IK_MIN(top + picture.height, whole.height); y++)
            for (int x = IK_MAX(left, 0); x < IK_MIN(left + picture.width, whole.width); x++)
                memcpy(pixel_at(&whole, x, y), pixel_at(&picture, x - left, y - top), 3);
        picture = whole;
    }
    const icekeys_picture_options options = {.size = sizeof options, .background = BLACK};
    return console_check_media(console, icekeys_draw_pixels(console->media, &key, 1, picture.rgb,
                                                            picture.width, picture.height,
                                                            picture.stride, &options));
}

icekeys_status components_take_picture(struct components *components, const struct parts *picture)
{
    struct console *console = components->share.console;
    const struct pixels pixels = parts_unpack(picture);
    icekeys_status status = pixels.rgb ? ICEKEYS_OK : ik_fail_memory(&console->error);
    size_t count = choose(components, picture->components);
    for (size_t i = 0; i < count && status == ICEKEYS_OK; i++) {
        lamp_to_change(components, i)->has_display = true;
        status = draw_picture(console, components->chosen[i], picture, pixels);
    }
    free(pixels.rgb);
    burst_extend(&components->burst);
    return status;
}

static icekeys_status stage_lights(struct components *components)
{
    struct console *console = components->share.console;
    int percent = components->brightness;
    components->brightness = -1;
    if (percent >= 0)
        IK_TRY(console_check(console, icekeys_set_brightness(console->panel, percent)));
    return lamps_stage(&components->lamps);
}

icekeys_status components_show(struct components *components)
{
    IK_TRY(console_begin_batch(components->share.console));
    return console_end_batch(components->share.console, stage_lights(components));
}

icekeys_status components_serve(struct components *components, struct wait *wait)
{
    bool blinks = lamps_blink(&components->lamps, wait);
    return burst_is_over(&components->burst, wait) || blinks ? components_show(components)
                                                             : ICEKEYS_OK;
}

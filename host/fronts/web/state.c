#include "fronts/web/state.h"

#include "console/appearance.h"

#include <stdio.h>

static void add_color(json_object *key, const char *name, const struct look *look, double depth)
{
    uint8_t rgb[3];
    char text[8];
    glass_color(look, depth, false, rgb);
    snprintf(text, sizeof text, "#%02x%02x%02x", rgb[0], rgb[1], rgb[2]);
    json_add_text(key, name, text);
}

// A hexadecimal digit for every four pixels, in reading order.
static void add_pixels(json_object *key, const struct look *look)
{
    char digits[ICEKEYS_MAX_KEY_WIDTH * ICEKEYS_MAX_KEY_HEIGHT / 4 + 1] = "";
    for (int digit = 0; digit < look->width * look->height / 4; digit++) {
        int value = 0;
        for (int pixel = 4 * digit; pixel < 4 * digit + 4; pixel++)
            value = 2 * value + looks_dark(look, pixel % look->width, pixel / look->width);
        digits[digit] = "0123456789abcdef"[value];
    }
    json_add_text(key, "pixels", digits);
}

json_object *describe_panel(struct console *console)
{
    json_object *panel = json_object_new_object(), *keys = json_object_new_array();
    json_add_integer(panel, "columns", console->info.columns);
    json_add_integer(panel, "rows", console->info.rows);
    json_object_object_add(panel, "keys", keys);
    for (int number = 0; number < console->info.keys; number++) {
        struct look look;
        if (look_at_key(console, number, &look) != ICEKEYS_OK) {
            json_object_put(panel);
            return NULL;
        }
        json_object *key = json_describe_key(number, console_key_info(console, number));
        add_pixels(key, &look);
        add_color(key, "upper", &look, 0);
        add_color(key, "lower", &look, 1);
        json_add_integer(key, "pictures", (int64_t)look.view.pictures);
        json_add_integer(key, "last_picture_us", (int64_t)(look.view.last_picture_ns / 1000));
        json_object_array_add(keys, key);
        json_add_text(panel, "violation", look.view.violation);
    }
    return panel;
}

#include "console/appearance.h"

#include "base/turn.h"

#include <math.h>
#include <stdlib.h>

// A real key cannot be read back, so its look is built from what the library sent to it.
static icekeys_status look_from_sent_state(struct console *console, int key,
                                           const icekeys_key_info *info, struct look *look)
{
    enum { STRIDE = ICEKEYS_MAX_KEY_WIDTH / 8 };
    uint8_t bits[ICEKEYS_MAX_KEY_WIDTH][STRIDE];
    icekeys_light light = {.size = sizeof light};
    IK_TRY(console_check(console, icekeys_get_picture(console->panel, key, bits[0], STRIDE)));
    IK_TRY(console_check(console, icekeys_get_light(console->panel, key, &light)));

    icekeys_sim_view *view = &look->view;
    view->width = info->rotation % 180 ? info->height : info->width;
    view->height = info->rotation % 180 ? info->width : info->height;
    for (int y = 0; y < info->height; y++)
        for (int x = 0; x < info->width; x++) {
            int own_x = x, own_y = y;
            unturn(info->rotation, view, &own_x, &own_y);
            view->dark[own_y][own_x] = bits[y][x / 8] >> (7 - x % 8) & 1;
        }
    int brightness = light.modes & ICEKEYS_MODE_BACKLIGHT ? light.brightness : 0;
    for (int channel = 0; channel < 3; channel++) {
        view->upper_color[channel] = (uint8_t)(light.upper[channel] * brightness / 100);
        view->lower_color[channel] = (uint8_t)(light.lower[channel] * brightness / 100);
    }
    view->blanked = !(light.modes & ICEKEYS_MODE_DISPLAY);
    view->negative = info->has_positive_mode && !(light.modes & ICEKEYS_MODE_POSITIVE);
    return ICEKEYS_OK;
}

static void begin_look(const icekeys_key_info *info, struct look *look)
{
    *look =
        (struct look){{.size = sizeof look->view},
                      info->rotation,
                      info->width,
                      info->height,
                      info->width * info->pixel_width_mm / (info->height * info->pixel_height_mm)};
}

icekeys_status look_at_key(struct console *console, int key, struct look *look)
{
    icekeys_key_info info = console_key_info(console, key);
    begin_look(&info, look);
    return console_check(console, icekeys_sim_get_view(console->panel, key, &look->view));
}

static icekeys_status fill_looks(struct console *console, struct look *looks,
                                 icekeys_sim_view *views)
{
    views->size = sizeof *views;
    if (console->is_virtual)
        IK_TRY(console_check(console, icekeys_sim_get_views(console->panel, views)));
    for (int key = 0; key < console->info.keys; key++) {
        icekeys_key_info info = console_key_info(console, key);
        begin_look(&info, &looks[key]);
        if (console->is_virtual)
            looks[key].view = views[key];
        else
            IK_TRY(look_from_sent_state(console, key, &info, &looks[key]));
    }
    return ICEKEYS_OK;
}

struct look *look_at_keys(struct console *console)
{
    size_t count = (size_t)console->info.keys + 1;
    struct look *looks = malloc(count * sizeof *looks);
    icekeys_sim_view *views = malloc(count * sizeof *views);
    icekeys_status status =
        looks && views ? fill_looks(console, looks, views) : ik_fail_memory(&console->error);
    free(views);
    if (status == ICEKEYS_OK)
        return looks;
    free(looks);
    return NULL;
}

void unturn(int rotation, const icekeys_sim_view *view, int *x, int *y)
{
    struct ik_point own = ik_unturn((struct ik_point){*x, *y}, view->width, view->height, rotation);
    *x = own.x;
    *y = own.y;
}

bool looks_dark(const struct look *look, int x, int y)
{
    const icekeys_sim_view *view = &look->view;
    unturn(look->rotation, view, &x, &y);
    return (view->dark[y][x] && !view->blanked) != view->negative;
}

// Rows are not padded. In every family, the total number of pixels is a multiple of eight.
size_t pack_look(const struct look *look, uint8_t *bytes)
{
    const icekeys_sim_view *view = &look->view;
    const unsigned shown = view->blanked ? 0 : 0xFF, inverted = view->negative ? 0xFF : 0;
    size_t count = 0;
    unsigned bits = 0;
    for (int y = 0; y < look->height; y++)
        for (int x = 0; x < look->width; x++) {
            int own_x = x, own_y = y;
            if (look->rotation)
                unturn(look->rotation, view, &own_x, &own_y);
            bits = bits << 1 | (view->dark[own_y][own_x] != 0);
            if (++count % 8 == 0)
                bytes[count / 8 - 1] = (uint8_t)((bits & shown) ^ inverted);
        }
    return count / 8;
}

// Unlit glass still reflects a little, and a dark pixel lets a little through.
void glass_color(const struct look *look, double depth, bool dark, uint8_t rgb[3])
{
    const icekeys_sim_view *view = &look->view;
    depth = look->rotation == 180 ? 1 - depth : depth;
    const double reflected = 44, leak = 0.07;
    double lower = fmin(1, fmax(0, 0.5 + 4 * (depth - 0.5)));
    for (int channel = 0; channel < 3; channel++) {
        double lamp = (1 - lower) * view->upper_color[channel] + lower * view->lower_color[channel];
        double light = reflected + lamp * (255 - reflected) / 255;
        rgb[channel] = (uint8_t)lround(dark ? leak * light : light);
    }
}

#include "console/legend.h"

#include "base/luma.h"
#include "base/util.h"

#include <string.h>

enum {
    FULL = 255,
    // At this level every family's backlight is on, and text can be read against it.
    BRIGHT = 128,
    // The lowest level at which every family's backlight is still on.
    DIM = 85,
    // A background below this level counts as black.
    VISIBLE = 16,
    // How strongly the secondary colour tints the main one, out of FULL. The two differ, so that
    // red on grey does not look the same as white on maroon.
    BACKGROUND_TINT = 48,
    INK_TINT = 96,
    // Text on a dark background is lit at this level or more, rising with the background's own
    // level, so that different backgrounds still look different.
    RAISED = 208,
};

const uint8_t BLACK[3] = {0, 0, 0}, WHITE[3] = {FULL, FULL, FULL};

static int peak_of(const uint8_t rgb[3])
{
    return IK_MAX(rgb[0], IK_MAX(rgb[1], rgb[2]));
}

static bool has_hue(const uint8_t rgb[3])
{
    return peak_of(rgb) >= VISIBLE && 3 * IK_MIN(rgb[0], IK_MIN(rgb[1], rgb[2])) < 2 * peak_of(rgb);
}

static void scale_to(uint8_t rgb[3], int peak)
{
    int was = peak_of(rgb);
    for (int channel = 0; channel < 3; channel++)
        rgb[channel] = (uint8_t)(was ? rgb[channel] * peak / was : peak);
}

static void tint(uint8_t light[3], const uint8_t lesser[3], int share, int peak)
{
    uint8_t other[3] = {lesser[0], lesser[1], lesser[2]};
    scale_to(light, FULL);
    scale_to(other, FULL);
    for (int channel = 0; channel < 3; channel++)
        light[channel] =
            (uint8_t)((light[channel] * (FULL - share) + other[channel] * share) / FULL);
    scale_to(light, peak);
}

bool has_visible_text(const struct legend *legend)
{
    return legend->text[strspn(legend->text, " \n")] && !are_alike(legend->ink, legend->background);
}

// A bright, coloured background is probably a tally, so it sets the backlight's hue. Otherwise the
// ink's hue, if it has one, carries more information.
static void light_text(const struct legend *legend, struct lighting *lighting)
{
    int background = peak_of(legend->background);
    bool ink_leads =
        background < VISIBLE ||
        (has_hue(legend->ink) && !(has_hue(legend->background) && background >= BRIGHT));
    memcpy(lighting->light, ink_leads ? legend->ink : legend->background, 3);
    lighting->is_inverted = background < BRIGHT && peak_of(legend->ink) > background;
    if (background < VISIBLE)
        scale_to(lighting->light, IK_MAX(BRIGHT, peak_of(legend->ink)));
    else if (background < BRIGHT)
        tint(lighting->light, ink_leads ? legend->background : legend->ink,
             ink_leads ? BACKGROUND_TINT : INK_TINT,
             RAISED + background * (FULL - RAISED) / BRIGHT);
    else if (ink_leads)
        tint(lighting->light, legend->background, BACKGROUND_TINT, background);
}

// An LC24 has no blue LED, so green stands in for blue.
static void stand_in_for_blue(uint8_t light[3], const icekeys_key_info *key)
{
    int blue = IK_MIN(light[2], BRIGHT);
    if (strcmp(key->family, "lc24") == 0 && IK_MAX(light[0], light[1]) < blue)
        light[1] = (uint8_t)blue;
}

struct lighting lighting_of(const struct legend *legend, const icekeys_key_info *key)
{
    struct lighting lighting = {.shows_ink = legend->figure || has_visible_text(legend)};
    uint8_t *light = lighting.light;
    if (lighting.shows_ink) {
        light_text(legend, &lighting);
    } else if (peak_of(legend->background) >= VISIBLE) {
        memcpy(light, legend->background, 3);
        scale_to(light, IK_MAX(BRIGHT, peak_of(light)));
    } else {
        lighting.is_inverted = true;
        memset(light, legend->is_pressed ? BRIGHT : 0, 3);
    }
    lighting.is_inverted ^= legend->is_pressed;
    stand_in_for_blue(light, key);
    return lighting;
}

// Repaints the background in black or white. A coloured one would be dithered along with the
// figure.
static void paint_background(const struct figure *figure, const uint8_t rgb[3])
{
    for (int i = 0; i < figure->pixels.width * figure->pixels.height; i++)
        if (are_alike(nth_pixel(&figure->pixels, i), figure->background))
            memcpy(nth_pixel(&figure->pixels, i), rgb, 3);
}

// For artwork, the library draws the darker of background and shape as dark, so `invert` must allow
// for that. A photograph is inverted only while the button is pressed.
static icekeys_status draw_figure(struct console *console, int key, const struct legend *legend,
                                  bool is_inverted)
{
    const struct figure *figure = legend->figure;
    const struct pixels *pixels = &figure->pixels;
    bool is_artwork = figure->has_two_colors && !figure->is_black_and_white;
    bool has_dark_background = ik_luma(figure->background) < ik_luma(figure->ink);
    const uint8_t *background = has_dark_background || !figure->has_background ? BLACK : WHITE;
    if (figure->has_background && !is_artwork)
        paint_background(figure, background);
    const icekeys_picture_options options = {
        .size = sizeof options,
        .invert = is_artwork ? has_dark_background != is_inverted : legend->is_pressed,
        .background = background,
        .treatment = is_artwork ? ICEKEYS_AS_ARTWORK : ICEKEYS_AS_GUESSED,
        .rotation = legend->rotation};
    return icekeys_draw_pixels(console->media, &key, 1, pixels->rgb, pixels->width, pixels->height,
                               pixels->stride, &options);
}

icekeys_status stage_legend(struct console *console, int key, const struct legend *legend)
{
    const icekeys_key_info info = console_key_info(console, key);
    const struct lighting lighting = lighting_of(legend, &info);
    const icekeys_label_options options = {.size = sizeof options,
                                           .invert = lighting.is_inverted,
                                           .rotation = legend->rotation,
                                           .has_margin = true};
    icekeys_status status =
        legend->figure ? draw_figure(console, key, legend, lighting.is_inverted)
                       : icekeys_draw_label(console->media, &key, 1,
                                            lighting.shows_ink ? legend->text : "", &options);
    if (status != ICEKEYS_OK)
        return console_check_media(console, status);
    const uint8_t *light = lighting.light;
    return console_check(console,
                         icekeys_set_color(console->panel, key, light[0], light[1], light[2]));
}

icekeys_status stage_lamp(struct console *console, int key, const uint8_t lamp[3], bool has_display)
{
    const icekeys_key_info info = console_key_info(console, key);
    uint8_t light[3] = {lamp[0], lamp[1], lamp[2]};
    if (has_display && peak_of(light) < DIM)
        scale_to(light, DIM);
    stand_in_for_blue(light, &info);
    return console_check(console,
                         icekeys_set_color(console->panel, key, light[0], light[1], light[2]));
}

icekeys_status stage_notice(struct console *console, int key, const char *text,
                            const uint8_t background[3], const uint8_t ink[3], int rotation)
{
    struct legend legend = {text, .rotation = rotation};
    memcpy(legend.background, background, 3);
    memcpy(legend.ink, ink, 3);
    return stage_legend(console, key, &legend);
}

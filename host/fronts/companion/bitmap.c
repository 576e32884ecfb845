#include "fronts/companion/bitmap.h"

#include "base/util.h"

#include <string.h>

// The first three are in pixels, whatever the bitmap's size.
enum { LEAST_BAR = 14, BORDER = 3, SIGN = 11, MOST_SIGNS = 2, HEIGHT_PER_BAR = 5 };

static bool is_yellow(const uint8_t rgb[3])
{
    return rgb[0] > 200 && rgb[1] > 150 && rgb[1] < 225 && rgb[2] < 70;
}

static bool is_black(const uint8_t rgb[3])
{
    return rgb[0] + rgb[1] + rgb[2] < 24;
}

// The colour of the line under the top bar, at a position that has no button.
static bool is_dark_grey(const uint8_t rgb[3])
{
    return rgb[0] > 30 && rgb[0] < 64 && rgb[1] == rgb[0] && rgb[2] == rgb[0];
}

static bool is_line(const struct pixels *bitmap, int y, bool (*is_its_color)(const uint8_t[3]))
{
    int count = 0;
    for (int x = 0; x < bitmap->width; x++)
        count += is_its_color(pixel_at(bitmap, x, y));
    return 10 * count >= 9 * bitmap->width;
}

// Returns the height of the top bar, or 0 if there is none. The bar is black with a line under it,
// or all yellow while the button is pressed.
static int rows_of_bar(const struct pixels *bitmap, bool is_pressed)
{
    int rows = IK_MAX(LEAST_BAR, bitmap->height / HEIGHT_PER_BAR);
    if (bitmap->height <= rows + 1)
        return 0;
    bool has_line = is_line(bitmap, rows - 1, is_yellow) || is_line(bitmap, rows - 1, is_dark_grey);
    // The line blurs into the row below it.
    return has_line && is_line(bitmap, 0, is_pressed ? is_yellow : is_black) ? rows + 1 : 0;
}

static void paint_over_border(const struct pixels *bitmap)
{
    int inset = BORDER + 1;
    if (IK_MIN(bitmap->width, bitmap->height) <= 2 * inset || !is_line(bitmap, 1, is_yellow) ||
        !is_line(bitmap, bitmap->height - 2, is_yellow))
        return;
    uint8_t background[3];
    memcpy(background, pixel_at(bitmap, inset + 1, inset + 1), 3);
    for (int y = 0; y < bitmap->height; y++)
        for (int x = 0; x < bitmap->width; x++)
            if (IK_MIN(x, y) < inset || x >= bitmap->width - inset || y >= bitmap->height - inset)
                memcpy(pixel_at(bitmap, x, y), background, 3);
}

// A status sign is a triangle that indicates an error, a warning, or running actions.
static bool is_in_sign(const uint8_t rgb[3])
{
    static const uint8_t signs[][3] = {{255, 0, 0}, {255, 127, 0}, {0, 255, 0}};
    bool found = false;
    for (size_t i = 0; i < IK_COUNT(signs); i++)
        found |= are_alike(rgb, signs[i]);
    return found;
}

static void paint_over_signs(const struct pixels *bitmap, const uint8_t background[3],
                             const uint8_t ink[3])
{
    int right = bitmap->width;
    for (int sign = 0; sign < MOST_SIGNS && right > SIGN && bitmap->height > SIGN + 1;
         sign++, right -= SIGN) {
        const struct pixels corner = pixels_part(bitmap, right - SIGN - 1, 0, SIGN + 1, SIGN + 1);
        int count = 0;
        for (int y = 0; y < corner.height; y++)
            for (int x = 0; x < corner.width; x++) {
                const uint8_t *rgb = pixel_at(&corner, x, y);
                count += is_in_sign(rgb) && !are_alike(rgb, ink) && !are_alike(rgb, background);
            }
        if (count < SIGN || count > SIGN * SIGN / 2)
            return;
        for (int y = 0; y < corner.height; y++)
            for (int x = 0; x < corner.width; x++)
                memcpy(pixel_at(&corner, x, y), pixel_at(bitmap, 0, 0), 3);
    }
}

bool bitmap_undecorate(struct pixels *bitmap, const uint8_t background[3], const uint8_t ink[3],
                       bool is_pressed)
{
    int bar = rows_of_bar(bitmap, is_pressed);
    *bitmap = pixels_part(bitmap, 0, bar, bitmap->width, bitmap->height - bar);
    if (bar == 0 && is_pressed)
        paint_over_border(bitmap);
    if (bar == 0)
        paint_over_signs(bitmap, background, ink);
    return bar > 0;
}

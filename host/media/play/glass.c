#include "media/play/glass.h"

#include "base/util.h"

#include <math.h>

// Returns the gap in millimetres. The gap in pixels is derived from the size of the panel-wide
// picture, and is assumed to be in the first key's pixels.
static double gap_of(int pixels, int cells, int cell_pixels, double pixel_mm)
{
    return cells > 1 ? pixel_mm * (pixels - cells * cell_pixels) / (cells - 1) : 0;
}

struct ik_glass ik_glass_of(const struct ik_renderer *renderer)
{
    const icekeys_info *info = renderer->info;
    struct ik_glass glass = {.is_mixed = false};
    icekeys_key_info first = {.size = sizeof first}, key = first;
    int widest = 0, tallest = 0;
    icekeys_get_key_info(renderer->panel, 0, &first);
    for (int number = 0; number < info->keys; number++) {
        icekeys_get_key_info(renderer->panel, number, &key);
        glass.is_mixed |= key.pixel_width_mm != first.pixel_width_mm ||
                          key.pixel_height_mm != first.pixel_height_mm;
        glass.cell_width = fmax(glass.cell_width, key.width * key.pixel_width_mm);
        glass.cell_height = fmax(glass.cell_height, key.height * key.pixel_height_mm);
        widest = IK_MAX(widest, key.width);
        tallest = IK_MAX(tallest, key.height);
    }
    glass.gap_x = gap_of(info->width, info->columns, widest, first.pixel_width_mm);
    glass.gap_y = gap_of(info->height, info->rows, tallest, first.pixel_height_mm);
    glass.width = info->columns * (glass.cell_width + glass.gap_x) - glass.gap_x;
    glass.height = info->rows * (glass.cell_height + glass.gap_y) - glass.gap_y;
    return glass;
}

static unsigned start_of(double middle, int pixels, int all)
{
    return (unsigned)IK_MIN(IK_MAX(lround(middle - pixels / 2.0), 0), all - pixels);
}

struct ik_rectangle ik_glass_place(const struct ik_glass *glass, const icekeys_key_info *key,
                                   int *width, int *height)
{
    double x = key->column * (glass->cell_width + glass->gap_x) + glass->cell_width / 2;
    double y = key->row * (glass->cell_height + glass->gap_y) + glass->cell_height / 2;
    *width = (int)lround(glass->width / key->pixel_width_mm);
    *height = (int)lround(glass->height / key->pixel_height_mm);
    return (struct ik_rectangle){start_of(x / key->pixel_width_mm, key->width, *width),
                                 start_of(y / key->pixel_height_mm, key->height, *height),
                                 (unsigned)key->width, (unsigned)key->height};
}

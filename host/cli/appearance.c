#include "appearance.h"

#include <math.h>

bool looks_dark(const icekeys_sim_view *view, int x, int y)
{
    return (view->dark[y][x] && !view->blanked) != view->negative;
}

// Unlit glass still reflects a little, and a dark pixel lets a little through.
void glass_color(const icekeys_sim_view *view, double depth, bool dark, uint8_t rgb[3])
{
    const double reflected = 44, leak = 0.07;
    double lower = fmin(1, fmax(0, 0.5 + 4 * (depth - 0.5)));
    for (int channel = 0; channel < 3; channel++) {
        double lamp = (1 - lower) * view->upper_color[channel] + lower * view->lower_color[channel];
        double light = reflected + lamp * (255 - reflected) / 255;
        rgb[channel] = (uint8_t)lround(dark ? leak * light : light);
    }
}

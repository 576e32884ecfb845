#include "cli/commands/demo_motifs.h"

#include <math.h>
#include <string.h>

// Each motif gives the lightness at a point, from 0 to 1. The key spans -1 to 1 downwards,
// and -1.5 to 1.5 across, which is about the shape of the glass.
typedef double motif(double x, double y, double phase);

static double oscilloscope(double x, double y, double phase)
{
    double amplitude = 0.75 * exp(-x * x / 2), angle = 5 * x + 2 * phase;
    double slope = 5 * amplitude * cos(angle);
    return fabs(y - amplitude * sin(angle)) > 0.07 * sqrt(1 + slope * slope);
}

static double level_meter(double x, double y, double phase)
{
    double bar = floor((x + 1.5) * 8 / 3);
    double top = 0.7 * sin(bar * 0.9 + phase) * cos(bar * 0.4 - 2 * phase) - 0.1;
    return y < top || fmod((x + 1.5) * 8 / 3, 1) > 0.75 || fmod((y + 1) * 4, 1) > 0.75;
}

static double ripples(double x, double y, double phase)
{
    return sin(11 * hypot(x - 0.5 * cos(phase), y - 0.3 * sin(phase)) - 3 * phase) > -0.3;
}

static double ball(double x, double y, double phase)
{
    x = (x - 0.6 * sin(phase)) / 0.9;
    y /= 0.9;
    double depth = 1 - x * x - y * y;
    if (depth < 0.15)
        return depth < 0;
    return fmax(0, 0.8 * sqrt(depth) + 0.55 * x * cos(phase) - 0.45 * y);
}

static double dial(double x, double y, double phase)
{
    double radius = hypot(x, y - 0.85), angle = atan2(x, 0.85 - y);
    bool needle = radius < 1.35 && fabs(angle - 0.8 * sin(phase)) * radius < 0.06;
    bool scale = fabs(angle) < 1 && radius < 1.65 &&
                 radius > (fabs(remainder(angle, 0.32)) < 0.035 ? 1.35 : 1.57);
    return !(needle || scale || radius < 0.2);
}

void draw_motif(struct motif_picture *picture, int key, double phase)
{
    static motif *const motifs[] = {oscilloscope, level_meter, ripples, ball, dial};
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            double lightness =
                motifs[key % 5](3 * (x + 0.5) / picture->width - 1.5,
                                2 * (y + 0.5) / picture->height - 1, phase + 0.9 * key);
            memset(picture->rgb[y][x], (uint8_t)(UINT8_MAX * fmin(1, lightness)), 3);
        }
    }
}

void wheel_color(double hue, uint8_t rgb[3])
{
    for (int channel = 0; channel < 3; channel++) {
        double distance = fabs(remainder(hue - channel / 3.0, 1));
        rgb[channel] = (uint8_t)(UINT8_MAX * fmin(1, fmax(0.2, 2.2 - 6 * distance)));
    }
}

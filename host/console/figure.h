// Analyses a button's bitmap. The figure is whatever stands out from the background, and its colour
// is the ink. The result tells whether a plain label could replace the bitmap.
#ifndef IK_CONSOLE_FIGURE_H
#define IK_CONSOLE_FIGURE_H

#include "console/pixels.h"

struct figure {
    struct pixels pixels;
    uint8_t background[3], ink[3];
    bool is_blank;
    bool has_background;          // False for a photograph.
    bool has_two_colors;          // It has only background, ink and blends of the two.
    bool is_black_and_white;      // Every pixel is pure black or pure white.
    int left, top, right, bottom; // The bounding box of the figure.
};

struct figure figure_in(const struct pixels *pixels);

// Crops the bitmap to the figure and a narrow margin, so that the figure is shown larger.
void figure_trim(struct figure *figure);

// True if an icon or other words stand beside, above or below the text.
bool figure_has_more_than(const struct figure *figure, const char *text);

#endif

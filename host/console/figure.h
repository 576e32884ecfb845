// What a button's picture has on its ground, and whether a label could say the same.
#ifndef IK_CONSOLE_FIGURE_H
#define IK_CONSOLE_FIGURE_H

#include "console/pixels.h"

struct figure {
    struct pixels pixels;
    uint8_t background[3], ink[3];
    bool is_blank;
    bool has_background;          // A photograph has none.
    bool has_two_colors;          // And blends of them.
    bool is_black_and_white;      // With no blends.
    int left, top, right, bottom; // Around all that is not ground.
};

struct figure figure_in(const struct pixels *pixels);

// Leaves a narrow margin, so that the figure is shown larger.
void figure_trim(struct figure *figure);

// True if an icon or other words stand beside, above or below the text.
bool figure_has_more_than(const struct figure *figure, const char *text);

#endif

// What an operator would see on a key's glass.
#ifndef IK_CONSOLE_APPEARANCE_H
#define IK_CONSOLE_APPEARANCE_H

#include "console/console.h"

struct look {
    icekeys_sim_view view;
    int rotation;
    int width, height; // As mounted.
    double shape;      // Of all its pixels on the glass: their width over their height.
};

// A virtual key only.
icekeys_status look_at_key(struct console *console, int key, struct look *look);

// All keys, by their numbers. Release them with free(). NULL on failure, with the cause in
// `console`.
struct look *look_at_keys(struct console *console);

// From where the operator sees a pixel to where the key has it.
void unturn(int rotation, const icekeys_sim_view *view, int *x, int *y);

bool looks_dark(const struct look *look, int x, int y);

// A bit for each pixel in reading order, and 1 for dark. Returns the count of bytes.
size_t pack_look(const struct look *look, uint8_t *bytes);

// Of a dark or a light pixel, at `depth` from 0 at the top of the glass to 1 at the bottom.
void glass_color(const struct look *look, double depth, bool dark, uint8_t rgb[3]);

#endif

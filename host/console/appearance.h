// Works out what an operator would see on a key's glass, for snapshots and the web page.
#ifndef IK_CONSOLE_APPEARANCE_H
#define IK_CONSOLE_APPEARANCE_H

#include "console/console.h"

struct look {
    icekeys_sim_view view;
    int rotation;
    int width, height; // In pixels, as the key is mounted.
    double shape;      // The physical width of the glass divided by its height.
};

// Reads the look of one key, which must be virtual.
icekeys_status look_at_key(struct console *console, int key, struct look *look);

// Returns the looks of all keys, indexed by key number. Release the array with free(). Returns NULL
// on failure, with the cause in `console`.
struct look *look_at_keys(struct console *console);

// Converts a pixel's position as the operator sees it to the key's own, unrotated coordinates.
void unturn(int rotation, const icekeys_sim_view *view, int *x, int *y);

bool looks_dark(const struct look *look, int x, int y);

// Packs one bit for each pixel in reading order, with 1 for dark. Returns the number of bytes.
size_t pack_look(const struct look *look, uint8_t *bytes);

// Gives the apparent colour of a dark or a light pixel. `depth` runs from 0 at the top of the glass
// to 1 at the bottom.
void glass_color(const struct look *look, double depth, bool dark, uint8_t rgb[3]);

#endif

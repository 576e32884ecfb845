// The colours that an operator would see on a virtual key's glass.
#ifndef CLI_APPEARANCE_H
#define CLI_APPEARANCE_H

#include "icekeys.h"

bool looks_dark(const icekeys_sim_view *view, int x, int y);

// Of a dark or a light pixel, at `depth` from 0 at the top of the glass to 1 at the bottom.
void glass_color(const icekeys_sim_view *view, double depth, bool dark, uint8_t rgb[3]);

#endif

// Removes the decoration that Companion adds to a button's bitmap.
#ifndef IK_FRONTS_COMPANION_BITMAP_H
#define IK_FRONTS_COMPANION_BITMAP_H

#include "console/pixels.h"

#include <stdbool.h>

// Crops off the top bar. If there is none, it paints over the border of a pressed button and the
// status signs in the corner. Returns true if there was a bar.
bool bitmap_undecorate(struct pixels *bitmap, const uint8_t background[3], const uint8_t ink[3],
                       bool is_pressed);

#endif

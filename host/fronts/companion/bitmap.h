// Finds what a button's bitmap shows, under the decoration that Companion gives it.
#ifndef IK_FRONTS_COMPANION_BITMAP_H
#define IK_FRONTS_COMPANION_BITMAP_H

#include "console/pixels.h"

#include <stdbool.h>

// Cuts off the top bar, or paints over the border of a pressed button and the status signs in its
// corner. True if there was a bar.
bool bitmap_undecorate(struct pixels *bitmap, const uint8_t background[3], const uint8_t ink[3],
                       bool is_pressed);

#endif

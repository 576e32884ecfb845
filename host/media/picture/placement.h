// Works out where a picture goes on a canvas, so that it has its true proportions on the glass.
#ifndef IK_MEDIA_PICTURE_PLACEMENT_H
#define IK_MEDIA_PICTURE_PLACEMENT_H

#include "icekeys_media.h"

// The size of a picture or canvas, after any rotation that makes it upright.
struct ik_extent {
    int width, height;
    double pixel_shape; // A pixel's height over its width.
};

struct ik_placement {
    int left, top, width, height;
    double shown_across, shown_down; // The fractions of the picture that remain after cropping.
    bool in_blocks; // Each pixel of the picture becomes a whole number of canvas pixels.
};

struct ik_placement ik_place(struct ik_extent picture, bool is_pixel_art, icekeys_fit fit,
                             struct ik_extent canvas);

#endif

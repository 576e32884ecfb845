// The panel's geometry in millimetres, for a picture that spans keys with different sizes of pixel.
// As in libicekeys' panel-wide picture, each cell of the grid is as large as the largest key, and
// each key is centred in its cell.
#ifndef IK_MEDIA_PLAY_GLASS_H
#define IK_MEDIA_PLAY_GLASS_H

#include "base/rectangle.h"
#include "media/play/renderer.h"

struct ik_glass {
    // The keys do not all have the same size of pixel.
    bool is_mixed;
    double cell_width, cell_height, gap_x, gap_y;
    double width, height;
};

struct ik_glass ik_glass_of(const struct ik_renderer *renderer);

// Gives the size of the whole panel, measured in this key's pixels, and returns the rectangle that
// the key occupies in it.
struct ik_rectangle ik_glass_place(const struct ik_glass *glass, const icekeys_key_info *key,
                                   int *width, int *height);

#endif

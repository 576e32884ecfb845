// A panel in millimetres, for a picture that spans keys whose pixels differ. As in the panel's own
// picture, each cell of the grid is as large as the largest key, and a key sits in its middle.
#ifndef IK_MEDIA_PLAY_GLASS_H
#define IK_MEDIA_PLAY_GLASS_H

#include "base/rectangle.h"
#include "media/play/context.h"

struct ik_glass {
    bool is_mixed;
    double cell_width, cell_height, gap_x, gap_y;
    double width, height;
};

struct ik_glass ik_glass_of(const icekeys_media *media);

// The whole panel in this key's pixels, and the key's part of that.
struct ik_rectangle ik_glass_place(const struct ik_glass *glass, const icekeys_key_info *key,
                                   int *width, int *height);

#endif

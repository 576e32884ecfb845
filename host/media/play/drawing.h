// A drawing is the checked arguments of one call that draws: everything that decides its pixels.
#ifndef IK_MEDIA_PLAY_DRAWING_H
#define IK_MEDIA_PLAY_DRAWING_H

#include "icekeys_media.h"

enum { IK_LARGEST_LABEL_SIZE = 9999 };

enum ik_drawing_kind {
    IK_DRAWS_LABEL,
    IK_MEASURES_LABEL,
    IK_DRAWS_PICTURE,
    IK_PLAYS_CLIPS,
    IK_DRAWS_PIXELS,
};

// The members that its kind does not use are zero.
struct ik_drawing {
    enum ik_drawing_kind kind;
    const int *keys;
    size_t key_count; // 0 spans the panel.
    // These have been through ik_resolve_picture_options(). A label's are those of its icon.
    icekeys_picture_options picture;

    const char *text;
    icekeys_label_options label; // Its `icon_options` is NULL.

    const char *const *paths;
    size_t path_count;

    const uint8_t *rgb;
    int width, height;
    size_t stride;
};

#endif

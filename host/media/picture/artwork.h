// Decides whether a picture is artwork or a photograph, and separates artwork's shape from its
// background.
#ifndef IK_MEDIA_PICTURE_ARTWORK_H
#define IK_MEDIA_PICTURE_ARTWORK_H

#include "media/picture/swatches.h"

struct ik_artwork {
    bool is_flat; // True for artwork, and false for a photograph.
    // It has few enough colours to be pixel art. Its size is checked in placement.c.
    bool is_pixel_art;
    bool has_dark_background;
    uint8_t detected_background[3]; // White if the background is transparent.

    // The blank colours are those that are not part of the shape. `reach` is the distance in RGB
    // space from a blank colour to the shape's colours.
    struct {
        uint8_t rgb[3];
        float reach;
    } blanks[IK_MOST_SWATCHES];
    int blank_count;
    int fullest_alpha;
    // The fraction of `reach`, or of the fullest alpha, at which a pixel joins the shape.
    float level;
};

// `given_background` is NULL unless the user chose one. `threshold` is in percent, or 0 for the
// default. Both functions return false if memory ran out.
bool ik_artwork_survey(struct ik_artwork *artwork, const AVFrame *frame,
                       const uint8_t *given_background, int threshold);
// Draws the shape as a mask. `ink` is GRAY8, of the frame's size, and gets 255 inside the shape and
// 0 outside.
bool ik_artwork_trace(const struct ik_artwork *artwork, const AVFrame *frame,
                      const uint8_t *given_background, AVFrame *ink);

#endif

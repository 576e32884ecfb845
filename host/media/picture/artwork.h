// Tells flat artwork from photographs, and its shape from its ground.
#ifndef IK_MEDIA_PICTURE_ARTWORK_H
#define IK_MEDIA_PICTURE_ARTWORK_H

#include "media/picture/swatches.h"

struct ik_artwork {
    bool is_flat;      // Or else it is a photograph.
    bool is_pixel_art; // If it is small, too.
    bool has_dark_background;
    uint8_t detected_background[3]; // White if it is transparent.

    // The colours that are not part of the shape, each with its distance to those that are.
    struct {
        uint8_t rgb[3];
        float reach;
    } blanks[IK_MOST_SWATCHES];
    int blank_count;
    int fullest_alpha;
    float level; // The share of that distance, or alpha, at which the shape begins.
};

// `given_background` is NULL unless the user chose one, and `threshold` is in percent, or 0.
// Both return false if memory ran out.
bool ik_artwork_survey(struct ik_artwork *artwork, const AVFrame *frame,
                       const uint8_t *given_background, int threshold);
// `ink` is GRAY8, of the frame's size. It gets 255 in the shape, and 0 outside.
bool ik_artwork_trace(const struct ik_artwork *artwork, const AVFrame *frame,
                      const uint8_t *given_background, AVFrame *ink);

#endif

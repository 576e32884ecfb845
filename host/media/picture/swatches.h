// Samples a picture, finds its few flat colours (the swatches) if it has any, and classifies each
// sampled pixel. artwork.c judges the picture from the result.
#ifndef IK_MEDIA_PICTURE_SWATCHES_H
#define IK_MEDIA_PICTURE_SWATCHES_H

#include "media/picture/rgba_rows.h"

// A pixel's kind is either the number of its swatch, or one of the values from IK_CLEAR
// (transparent) on.
enum {
    IK_MOST_SWATCHES = 8,
    IK_CLEAR = IK_MOST_SWATCHES,
    IK_ON_AN_EDGE,
    IK_SHADED,
    IK_SMOOTH, // In a gradient.

    IK_PIXEL_KINDS
};

struct ik_swatches {
    int width, height;
    uint8_t (*pixels)[4];
    uint8_t *kinds;
    int counts[IK_PIXEL_KINDS];

    uint8_t colors[IK_MOST_SWATCHES][3];
    int color_count;
    int fullest_alpha;
    // As in pixel art: at most 4 greys or 16 colours, and no partial transparency.
    bool has_few_colors;
};

// `background` may be NULL. False if memory ran out. Release the swatches even then.
bool ik_swatches_take(struct ik_swatches *swatches, const AVFrame *frame,
                      const uint8_t *background);
void ik_swatches_release(struct ik_swatches *swatches);

static inline int ik_squared_distance(const uint8_t one[3], const uint8_t other[3])
{
    int sum = 0;
    for (int channel = 0; channel < 3; channel++)
        sum += (one[channel] - other[channel]) * (one[channel] - other[channel]);
    return sum;
}

#endif

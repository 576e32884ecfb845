// A fast scaler for one plane of a video frame. It averages areas when it shrinks, and interpolates
// when it enlarges. It costs little more than reading the plane once.
#ifndef IK_MEDIA_PICTURE_RESAMPLER_H
#define IK_MEDIA_PICTURE_RESAMPLER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { IK_NARROWEST_PLANE = 16 };

struct ik_plane {
    const uint8_t *pixels;
    ptrdiff_t stride;
    int width, height;
    int depth; // In bits. Above 8, a pixel has two bytes, in native byte order.
};

struct ik_output {
    uint8_t *pixels;
    size_t stride;
    int width, height;
    bool widens_range; // Expands video's range of 16 to 235 into 0 to 255.
};

// Starts zeroed, and keeps its tables from one frame to the next.
struct ik_resampler {
    int from_width, to_width;
    int halvings;
    bool has_third_tap;
    struct ik_taps *taps;
    uint8_t *rows;
};

// False if memory ran out.
bool ik_resample(struct ik_resampler *resampler, const struct ik_plane *from,
                 const struct ik_output *to);
// The same without AVX2, so that a test can compare the two.
bool ik_resample_portably(struct ik_resampler *resampler, const struct ik_plane *from,
                          const struct ik_output *to);
void ik_resampler_release(struct ik_resampler *resampler);

#endif

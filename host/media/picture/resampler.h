// Scales one plane of a video frame: it averages areas, or interpolates where it enlarges.
// It does little more than read the plane once.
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
    int depth; // Over 8 bits, a pixel has two bytes, in this machine's order.
};

struct ik_output {
    uint8_t *pixels;
    size_t stride;
    int width, height;
    bool widens_range; // From video's 16 to 235, to 0 to 255.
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
void ik_resampler_release(struct ik_resampler *resampler);

#endif

// What the resampler's portable code shares with its AVX2 version. Both give the same pixels.
#ifndef IK_MEDIA_PICTURE_RESAMPLER_ROWS_H
#define IK_MEDIA_PICTURE_RESAMPLER_ROWS_H

#include "media/picture/resampler.h"
#include "media/picture/vectors.h"

// The weights of an output pixel add up to IK_WHOLE_WEIGHT.
enum { IK_WHOLE_WEIGHT = 256, IK_TAPS = 3, IK_MOST_BLENDED_ROWS = 256 };
// Video's range of grey, and the factor that stretches it to 255, in 256ths.
enum { IK_VIDEO_BLACK = 16, IK_VIDEO_SPAN = 219, IK_VIDEO_GAIN = 298 };

// The horizontal filter for two runs of eight output pixels. For each run, it says which of the 16
// input pixels from `first` on each output pixel uses, and with what weights.
struct ik_taps {
    ik_bytes first_two[2], third[2];
    ik_words weights[IK_TAPS][2];
    size_t first[2];
};

// The vertical filter for one output row.
struct ik_blend {
    int count;
    const uint8_t *rows[IK_MOST_BLENDED_ROWS];
    uint16_t weights[IK_MOST_BLENDED_ROWS];
};

#ifdef __x86_64__
// The rows must have 8 bits a pixel, and at least 32 pixels.
void ik_blend_rows_avx2(const struct ik_blend *blend, size_t width, uint8_t *row);
// Writes whole multiples of 32 pixels.
void ik_apply_taps_avx2(const struct ik_resampler *resampler, bool widens_range, uint8_t *out);
#endif

#endif

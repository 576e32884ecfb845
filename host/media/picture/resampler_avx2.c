// The resampler's two inner loops for processors with AVX2, where they are over twice as fast.
#include "media/picture/resampler_rows.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2 __attribute__((target("avx2")))
#define INLINE_AVX2 static inline __attribute__((always_inline)) AVX2

INLINE_AVX2 __m256i load(const void *from)
{
    return _mm256_loadu_si256(from);
}

// Adds the low bytes of `pixels` to one sum, and the high bytes to another, each with its weight.
INLINE_AVX2 void accumulate(__m256i pixels, __m256i low_weights, __m256i high_weights, __m256i *low,
                            __m256i *high)
{
    __m256i low_bytes = _mm256_and_si256(pixels, _mm256_set1_epi16(0xFF));
    *low = _mm256_add_epi16(*low, _mm256_mullo_epi16(low_bytes, low_weights));
    *high = _mm256_add_epi16(*high, _mm256_mullo_epi16(_mm256_srli_epi16(pixels, 8), high_weights));
}

// With a constant `count`, the compiler keeps the weights and the rows' addresses in registers.
INLINE_AVX2 void blend_rows(const struct ik_blend *restrict blend, int count, size_t width,
                            uint8_t *restrict row)
{
    for (size_t next = 0; next < width; next += 32) {
        // The last step overlaps the one before, so that nothing beyond the plane is read.
        size_t x = next + 32 <= width ? next : width - 32;
        __m256i even = _mm256_set1_epi16(IK_WHOLE_WEIGHT / 2), odd = even;
#pragma GCC unroll 3
        for (int i = 0; i < count; i++) {
            __m256i weight = _mm256_set1_epi16((short)blend->weights[i]);
            accumulate(load(blend->rows[i] + x), weight, weight, &even, &odd);
        }
        __m256i high_bytes = _mm256_andnot_si256(_mm256_set1_epi16(0xFF), odd);
        _mm256_storeu_si256((__m256i *)(row + x),
                            _mm256_or_si256(_mm256_srli_epi16(even, 8), high_bytes));
    }
}

AVX2 void ik_blend_rows_avx2(const struct ik_blend *blend, size_t width, uint8_t *row)
{
    if (blend->count == 2)
        blend_rows(blend, 2, width, row);
    else if (blend->count == 3)
        blend_rows(blend, 3, width, row);
    else
        blend_rows(blend, blend->count, width, row);
}

// Returns 16 output pixels as words.
INLINE_AVX2 __m256i apply_taps(const struct ik_taps *taps, const uint8_t *row, bool has_third,
                               bool widens_range)
{
    __m256i pixels = _mm256_loadu2_m128i((const __m128i *)(row + taps->first[1]),
                                         (const __m128i *)(row + taps->first[0]));
    __m256i half = _mm256_set1_epi16(IK_WHOLE_WEIGHT / 2), sum = half,
            second = _mm256_setzero_si256();
    accumulate(_mm256_shuffle_epi8(pixels, load(taps->first_two)), load(taps->weights[0]),
               load(taps->weights[1]), &sum, &second);
    if (has_third)
        accumulate(_mm256_shuffle_epi8(pixels, load(taps->third)), load(taps->weights[2]),
                   _mm256_setzero_si256(), &sum, &second);
    __m256i grey = _mm256_srli_epi16(_mm256_add_epi16(sum, second), 8);
    if (!widens_range)
        return grey;
    grey = _mm256_min_epu16(_mm256_subs_epu16(grey, _mm256_set1_epi16(IK_VIDEO_BLACK)),
                            _mm256_set1_epi16(IK_VIDEO_SPAN));
    return _mm256_srli_epi16(
        _mm256_add_epi16(_mm256_mullo_epi16(grey, _mm256_set1_epi16(IK_VIDEO_GAIN)), half), 8);
}

AVX2 void ik_apply_taps_avx2(const struct ik_resampler *resampler, bool widens_range, uint8_t *out)
{
    const struct ik_taps *taps = resampler->taps;
    const uint8_t *row = resampler->rows;
    bool has_third = resampler->has_third_tap;
    for (const uint8_t *end = out + resampler->to_width; out < end; out += 32, taps += 2) {
        __m256i packed = _mm256_packus_epi16(apply_taps(taps, row, has_third, widens_range),
                                             apply_taps(taps + 1, row, has_third, widens_range));
        // Packing works on each half of the register by itself, which swaps the middle quarters.
        _mm256_storeu_si256((__m256i *)out, _mm256_permute4x64_epi64(packed, 0xD8));
    }
}
#endif

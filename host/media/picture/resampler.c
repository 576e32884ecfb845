#include "media/picture/resampler.h"

#include "base/util.h"
#include "media/picture/resampler_rows.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
              "a word's low byte must be the left pixel");

// One vector step makes eight output pixels from at most 16 input pixels, so a row is first halved
// in width until that is enough.
enum { PADDING = 64 };
static const double WIDEST_STEP = 1.75;

// The interval of the input that one output pixel covers. In cover_of(), the input is `length`
// pixels long, and output pixels are `step` input pixels apart.
struct cover {
    double from, to;
};

static struct cover cover_of(int pixel, double step, double length)
{
    double middle = (pixel + 0.5) * step, reach = fmax(step, 1) / 2;
    return (struct cover){fmax(middle - reach, 0), fmin(middle + reach, length)};
}

// Rounding the running sum makes the weights add up exactly.
static uint16_t weight_of(struct cover cover, int pixel)
{
    double scale = IK_WHOLE_WEIGHT / (cover.to - cover.from);
    double before = fmin(fmax(pixel, cover.from), cover.to) - cover.from;
    double after = fmin(fmax(pixel + 1, cover.from), cover.to) - cover.from;
    return (uint16_t)((int)(after * scale + 0.5) - (int)(before * scale + 0.5));
}

static void compute_taps(struct ik_resampler *resampler, double length)
{
    double step = length / resampler->to_width;
    resampler->has_third_tap = false;
    for (int x = 0; x < resampler->to_width; x++) {
        struct ik_taps *taps = &resampler->taps[x / 16];
        struct cover cover = cover_of(x, step, length);
        int left = (int)cover.from, run = x / 8 % 2, element = x % 8;
        if (element == 0)
            taps->first[run] = (size_t)left;
        uint8_t offset = (uint8_t)((size_t)left - taps->first[run]);
        taps->first_two[run][2 * element] = offset;
        taps->first_two[run][2 * element + 1] = (offset + 1) & 15;
        taps->third[run][2 * element] = (offset + 2) & 15;
        for (int tap = 0; tap < IK_TAPS; tap++)
            taps->weights[tap][run][element] = weight_of(cover, left + tap);
        resampler->has_third_tap |= taps->weights[2][run][element] != 0;
    }
}

static bool prepare(struct ik_resampler *resampler, int from_width, int to_width)
{
    if (resampler->from_width == from_width && resampler->to_width == to_width)
        return true;
    ik_resampler_release(resampler);
    struct ik_taps *taps = calloc(IK_DIVIDE_UP((size_t)to_width, 32) * 2, sizeof taps[0]);
    uint8_t *rows = calloc(1, (size_t)from_width + (size_t)to_width + 2 * (size_t)PADDING);
    resampler->taps = taps;
    resampler->rows = rows;
    if (!taps || !rows)
        return false;

    resampler->from_width = from_width;
    resampler->to_width = to_width;
    while (ldexp(from_width, -resampler->halvings) > WIDEST_STEP * to_width)
        resampler->halvings++;
    compute_taps(resampler, ldexp(from_width, -resampler->halvings));
    return true;
}

static void compute_blend(struct ik_blend *blend, const struct ik_plane *from, int y, int height)
{
    struct cover cover = cover_of(y, (double)from->height / height, from->height);
    blend->count = 0;
    for (int row = (int)cover.from; row < cover.to; row++) {
        uint16_t weight = weight_of(cover, row);
        if (weight > 0) {
            blend->rows[blend->count] = from->pixels + row * from->stride;
            blend->weights[blend->count++] = weight;
        }
    }
}

static inline ik_words narrowed(const uint8_t *pixels, int depth)
{
    return (ik_words)ik_load_bytes(pixels) >> (depth - 8) & 0xFF;
}

static inline ik_bytes packed(ik_words left, ik_words right)
{
    typedef uint16_t sixteen_words __attribute__((vector_size(32)));
    sixteen_words both =
        __builtin_shufflevector(left, right, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    return __builtin_convertvector(both, ik_bytes);
}

// Even and odd pixels are summed separately, which needs no shuffling.
static inline ik_bytes blend_sixteen(const struct ik_blend *blend, size_t x, int depth)
{
    ik_words even = (ik_words){0} + IK_WHOLE_WEIGHT / 2, odd = even;
    for (int i = 0; i < blend->count; i++) {
        const uint8_t *row = blend->rows[i];
        ik_words pixels = (ik_words)(depth == 8 ? ik_load_bytes(row + x)
                                                : packed(narrowed(row + 2 * x, depth),
                                                         narrowed(row + 2 * x + 16, depth)));
        even += (pixels & 0xFF) * blend->weights[i];
        odd += (pixels >> 8) * blend->weights[i];
    }
    return (ik_bytes)(even >> 8 | (odd & 0xFF00));
}

// The last sixteen pixels overlap the previous ones, so that nothing beyond the plane is read.
static inline void blend_rows(const struct ik_blend *blend, size_t width, int depth, uint8_t *row)
{
    for (size_t x = 0; x + 16 < width; x += 16)
        ik_store_bytes(row + x, blend_sixteen(blend, x, depth));
    ik_store_bytes(row + width - 16, blend_sixteen(blend, width - 16, depth));
}

static inline size_t halve(uint8_t *row, size_t width)
{
    row[width] = row[width - 1];
    for (size_t x = 0; x < width; x += 32) {
        ik_words left = (ik_words)ik_load_bytes(row + x),
                 right = (ik_words)ik_load_bytes(row + x + 16);
        // Rounding to even keeps the picture from growing lighter with each halving.
        left = (left & 0xFF) + (left >> 8);
        right = (right & 0xFF) + (right >> 8);
        ik_store_bytes(row + x / 2,
                       packed((left + (left >> 1 & 1)) >> 1, (right + (right >> 1 & 1)) >> 1));
    }
    return IK_DIVIDE_UP(width, 2);
}

static inline ik_words pick(ik_bytes pixels, ik_bytes places)
{
#ifdef __clang__
    ik_bytes picked;
    for (int i = 0; i < 16; i++)
        picked[i] = pixels[places[i]];
    return (ik_words)picked;
#else
    return (ik_words)__builtin_shuffle(pixels, places);
#endif
}

static inline ik_words apply_taps(const struct ik_taps *taps, int run, const uint8_t *row,
                                  bool has_third)
{
    ik_bytes pixels = ik_load_bytes(row + taps->first[run]);
    ik_words two = pick(pixels, taps->first_two[run]);
    ik_words sum = (two & 0xFF) * taps->weights[0][run] + (two >> 8) * taps->weights[1][run] +
                   IK_WHOLE_WEIGHT / 2;
    if (has_third)
        sum += (pick(pixels, taps->third[run]) & 0xFF) * taps->weights[2][run];
    return sum >> 8;
}

static inline ik_bytes widened(ik_bytes pixels)
{
    const uint8_t black = IK_VIDEO_BLACK, span = IK_VIDEO_SPAN;
    pixels = (pixels - black) & (ik_bytes)(pixels > black);
    ik_words both = (ik_words)ik_choose((ik_bytes)(pixels > span), (ik_bytes){0} + span, pixels);
    return (ik_bytes)(((both & 0xFF) * IK_VIDEO_GAIN + 128) >> 8 |
                      (((both >> 8) * IK_VIDEO_GAIN + 128) & 0xFF00));
}

// Baseline x86-64 has no byte shuffle, so a version for newer processors is compiled too. The
// function that chooses among them runs before ThreadSanitizer has started, and would crash it.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
__attribute__((target_clones("ssse3", "default")))
#endif
static void
resample_row(const struct ik_resampler *resampler, const struct ik_blend *blend, int depth,
             bool widens_range, uint8_t *out)
{
    uint8_t *row = resampler->rows;
    size_t width = (size_t)resampler->from_width;
    if (depth == 8)
        blend_rows(blend, width, 8, row);
    else
        blend_rows(blend, width, depth, row);
    for (int i = 0; i < resampler->halvings; i++)
        width = halve(row, width);

    const struct ik_taps *taps = resampler->taps;
    bool has_third = resampler->has_third_tap;
    for (const uint8_t *end = out + resampler->to_width; out < end; out += 16, taps++) {
        ik_bytes pixels =
            packed(apply_taps(taps, 0, row, has_third), apply_taps(taps, 1, row, has_third));
        ik_store_bytes(out, widens_range ? widened(pixels) : pixels);
    }
}

#ifdef __x86_64__
__attribute__((target("avx2"))) static void
resample_row_with_avx2(const struct ik_resampler *resampler, const struct ik_blend *blend,
                       int depth, bool widens_range, uint8_t *out)
{
    size_t width = (size_t)resampler->from_width;
    if (depth == 8 && width >= 32)
        ik_blend_rows_avx2(blend, width, resampler->rows);
    else
        blend_rows(blend, width, depth, resampler->rows);
    for (int i = 0; i < resampler->halvings; i++)
        width = halve(resampler->rows, width);
    ik_apply_taps_avx2(resampler, widens_range, out);
}
#endif

typedef void row_resampler(const struct ik_resampler *resampler, const struct ik_blend *blend,
                           int depth, bool widens_range, uint8_t *out);

static bool resample_with(row_resampler *resample, struct ik_resampler *resampler,
                          const struct ik_plane *from, const struct ik_output *to)
{
    assert(from->width >= IK_NARROWEST_PLANE);
    if (!prepare(resampler, from->width, to->width))
        return false;
    // Up to 31 pixels are written beyond a row's end, so other widths go through a padded copy.
    uint8_t *padded = to->width % 32 ? resampler->rows + from->width + PADDING : NULL;
    for (int y = 0; y < to->height; y++) {
        uint8_t *out = to->pixels + (size_t)y * to->stride;
        struct ik_blend blend;
        compute_blend(&blend, from, y, to->height);
        resample(resampler, &blend, from->depth, to->widens_range, padded ? padded : out);
        if (padded)
            memcpy(out, padded, (size_t)to->width);
    }
    return true;
}

bool ik_resample_portably(struct ik_resampler *resampler, const struct ik_plane *from,
                          const struct ik_output *to)
{
    return resample_with(resample_row, resampler, from, to);
}

bool ik_resample(struct ik_resampler *resampler, const struct ik_plane *from,
                 const struct ik_output *to)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx2"))
        return resample_with(resample_row_with_avx2, resampler, from, to);
#endif
    return ik_resample_portably(resampler, from, to);
}

void ik_resampler_release(struct ik_resampler *resampler)
{
    free(resampler->taps);
    free(resampler->rows);
    *resampler = (struct ik_resampler){0};
}

#include "media/picture/dither.h"

#include "media/picture/vectors.h"

#include <string.h>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

enum { DARKEST_LIGHT = 128, UNNOTICED = 6 };

// Bayer's matrix: the bits of x ^ y and y, interleaved and reversed.
uint8_t ik_ordered_threshold(int x, int y)
{
    int rank = 0;
    for (int bit = 0; bit < 3; bit++)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return (uint8_t)(4 * rank + 1);
}

typedef uint64_t two_words __attribute__((vector_size(16)));

static uint64_t load_eight(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// Each dark pixel becomes the value of its bit, and one multiplication sums eight of them into a
// byte.
void ik_threshold_row_portable(const uint8_t *grey, const uint8_t thresholds[8], size_t count,
                               uint8_t *bits)
{
    const ik_bytes weights = {128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1};
    const ik_bytes limit = (ik_bytes)(two_words){load_eight(thresholds), load_eight(thresholds)};
    for (size_t i = 0; i < count / 8; i += 2) {
        ik_bytes pixels;
        memcpy(&pixels, grey + 8 * i, sizeof pixels);
        two_words dark = (two_words)((ik_bytes)(pixels <= limit) & weights);
        bits[i] = (uint8_t)(dark[0] * 0x0101010101010101U >> 56);
        bits[i + 1] = (uint8_t)(dark[1] * 0x0101010101010101U >> 56);
    }
}

#ifdef __SSE2__
// Each half of the result is the byte of bits for eight pixels.
static __m128i threshold_sixteen(const uint8_t *grey, __m128i limit)
{
    const __m128i weights = _mm_set1_epi64x(0x0102040810204080);
    __m128i pixels = _mm_loadu_si128((const __m128i *)grey);
    __m128i dark = _mm_cmpeq_epi8(_mm_min_epu8(pixels, limit), pixels);
    return _mm_sad_epu8(_mm_and_si128(dark, weights), _mm_setzero_si128());
}

static void threshold_row(const uint8_t *grey, const uint8_t thresholds[8], size_t count,
                          uint8_t *bits)
{
    const __m128i limit = _mm_set1_epi64x((long long)load_eight(thresholds));
    for (const uint8_t *end = grey + count; grey < end; grey += 64, bits += 8) {
        __m128i left =
            _mm_packs_epi32(threshold_sixteen(grey, limit), threshold_sixteen(grey + 16, limit));
        __m128i right = _mm_packs_epi32(threshold_sixteen(grey + 32, limit),
                                        threshold_sixteen(grey + 48, limit));
        __m128i words = _mm_packs_epi32(left, right);
        _mm_storel_epi64((__m128i *)bits, _mm_packus_epi16(words, words));
    }
}
#else
#define threshold_row ik_threshold_row_portable
#endif

static void apply_thresholds(struct ik_canvas *canvas, bool ordered)
{
    uint8_t matrix[8][8];
    for (int y = 0; y < 8; y++)
        for (int x = 0; x < 8; x++)
            matrix[y][x] = ordered ? ik_ordered_threshold(x, y) : DARKEST_LIGHT - 1;
    for (int y = 0; y < canvas->height; y++)
        threshold_row(ik_canvas_row(canvas, y), matrix[y % 8], canvas->grey_stride,
                      canvas->bits + (size_t)y * canvas->bits_stride);
}

// A row of error diffusion. Only `live` pixels take on error and pass it on.
struct diffusion {
    // `from_above` is in sixteenths of a grey level, and `errors` in whole levels. `errors` has a 0
    // at each end.
    int16_t *from_above, *errors;
    uint8_t *live, *light, *keeps, *bits;
};

// Pure black and white take on no error, so lines and margins beside a photograph stay clean.
// A pixel that has hardly changed keeps its bit.
static void find_live_pixels(const struct ik_canvas *canvas, int y, const struct diffusion *row)
{
    const uint8_t *greys = ik_canvas_row(canvas, y);
    uint8_t *settled = canvas->settled + (size_t)y * canvas->grey_stride;
    const ik_bytes may_keep = (ik_bytes){0} - (uint8_t)canvas->has_settled;
    for (size_t x = 0; x < canvas->grey_stride; x += sizeof(ik_bytes)) {
        ik_bytes grey = ik_load_bytes(greys + x), before = ik_load_bytes(settled + x);
        ik_bytes pure = (ik_bytes)((grey == 0) | (grey == UINT8_MAX));
        ik_bytes change = ik_choose((ik_bytes)(grey > before), grey - before, before - grey);
        ik_bytes keeps = may_keep & ~pure & (ik_bytes)(change <= UNNOTICED);
        ik_store_bytes(settled + x, ik_choose(keeps, before, grey));
        ik_store_bytes(row->live + x, ~(keeps | pure));
        ik_store_bytes(row->keeps + x, keeps);
        ik_store_bytes(row->light + x, grey);
    }
    memset(row->live + canvas->width, 0, canvas->grey_stride - (size_t)canvas->width);
}

// Each pixel depends on the one before, so this part cannot be vectorised. Returns the last error.
static inline int diffuse_eight(const struct diffusion *row, ptrdiff_t x, ptrdiff_t step, int error)
{
    uint8_t *restrict light = row->light;
    int16_t *restrict errors = row->errors;
#pragma GCC unroll 8
    for (int i = 0; i < 8; i++, x += step) {
        int live = row->live[x] ? -1 : 0;
        int wanted = light[x] + (((row->from_above[x] + 7 * error) / 16) & live);
        int level = (DARKEST_LIGHT - 1 - wanted) >> 31 & UINT8_MAX;
        error = (wanted - level) & live;
        light[x] = (uint8_t)level;
        errors[x] = (int16_t)error;
    }
    return error;
}

// Floyd-Steinberg diffusion of one row. `step` is 1 or -1, since the rows alternate in direction.
static inline void diffuse_row(const struct diffusion *row, ptrdiff_t length, ptrdiff_t step)
{
    int error = 0;
    for (ptrdiff_t done = 0; done < length; done += 8) {
        ptrdiff_t left = step > 0 ? done : length - 8 - done;
        if (load_eight(row->live + left) != 0) {
            error = diffuse_eight(row, step > 0 ? left : left + 7, step, error);
        } else {
            memset(row->errors + left, 0, 8 * sizeof row->errors[0]);
            error = 0;
        }
    }
    for (const int16_t *errors = row->errors; errors < row->errors + length; errors += 8) {
        ik_signed_words below = 3 * (ik_signed_words)ik_load_bytes(errors + step) +
                                5 * (ik_signed_words)ik_load_bytes(errors) +
                                (ik_signed_words)ik_load_bytes(errors - step);
        ik_store_bytes(row->from_above + (errors - row->errors), (ik_bytes)below);
    }
}

static void merge_bits(const struct ik_canvas *canvas, int y, const struct diffusion *row)
{
    static const uint8_t half[8] = {127, 127, 127, 127, 127, 127, 127, 127};
    uint8_t *bits = canvas->bits + (size_t)y * canvas->bits_stride;
    uint8_t *dark = row->bits, *anew = row->bits + canvas->bits_stride;
    threshold_row(row->light, half, canvas->grey_stride, dark);
    threshold_row(row->keeps, half, canvas->grey_stride, anew);
    for (size_t i = 0; i < canvas->bits_stride; i += 8) {
        uint64_t mask = load_eight(anew + i);
        uint64_t merged = (load_eight(dark + i) & mask) | (load_eight(bits + i) & ~mask);
        memcpy(bits + i, &merged, sizeof merged);
    }
}

static void diffuse(struct ik_canvas *canvas)
{
    size_t length = canvas->grey_stride + 64;
    int16_t *words = canvas->scratch;
    uint8_t *bytes = (uint8_t *)(words + 2 * length);
    const struct diffusion row = {words,          words + length + 8, bytes,
                                  bytes + length, bytes + 2 * length, bytes + 3 * length};
    memset(row.from_above, 0, length * sizeof row.from_above[0]);
    for (int y = 0; y < canvas->height; y++) {
        find_live_pixels(canvas, y, &row);
        if (y % 2)
            diffuse_row(&row, (ptrdiff_t)canvas->grey_stride, -1);
        else
            diffuse_row(&row, (ptrdiff_t)canvas->grey_stride, 1);
        merge_bits(canvas, y, &row);
    }
}

void ik_dither(struct ik_canvas *canvas, icekeys_dither method)
{
    if (method == ICEKEYS_DITHER_DIFFUSION)
        diffuse(canvas);
    else
        apply_thresholds(canvas, method != ICEKEYS_DITHER_NONE);
    canvas->has_settled = method == ICEKEYS_DITHER_DIFFUSION;
}

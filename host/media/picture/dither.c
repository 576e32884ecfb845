#include "media/picture/dither.h"

#include <stdlib.h>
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

// The compiler makes NEON or SSE2 of these, or plain code where there is neither.
typedef uint8_t sixteen_bytes __attribute__((vector_size(16)));
typedef uint64_t two_words __attribute__((vector_size(16)));

static uint64_t load_eight(const uint8_t *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// Each dark pixel keeps the weight of its bit, and a multiply adds eight of them up.
void ik_threshold_row_portable(const uint8_t *grey, const uint8_t thresholds[8], size_t count,
                               uint8_t *bits)
{
    const sixteen_bytes weights = {128, 64, 32, 16, 8, 4, 2, 1, 128, 64, 32, 16, 8, 4, 2, 1};
    const sixteen_bytes limit =
        (sixteen_bytes)(two_words){load_eight(thresholds), load_eight(thresholds)};
    for (size_t i = 0; i < count / 8; i += 2) {
        sixteen_bytes pixels;
        memcpy(&pixels, grey + 8 * i, sizeof pixels);
        two_words dark = (two_words)((sixteen_bytes)(pixels <= limit) & weights);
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

// Floyd and Steinberg's weights, in sixteenths. Pure black and white take on no error, so
// lines and margins beside a photograph stay clean.
static void diffuse_row(const struct ik_canvas *canvas, int y, int16_t *here, int16_t *below)
{
    const uint8_t *grey = ik_canvas_row(canvas, y);
    uint8_t *settled = canvas->settled + (size_t)y * canvas->grey_stride;
    uint8_t *bits = canvas->bits + (size_t)y * canvas->bits_stride;
    int step = y % 2 ? -1 : 1;
    for (int x = step > 0 ? 0 : canvas->width - 1; x >= 0 && x < canvas->width; x += step) {
        bool pure = grey[x] == 0 || grey[x] == UINT8_MAX;
        if (canvas->has_settled && !pure && abs(grey[x] - settled[x]) <= UNNOTICED)
            continue;
        int wanted = grey[x] + (pure ? 0 : here[x] / 16);
        bool dark = wanted < DARKEST_LIGHT;
        int error = dark ? wanted : wanted - UINT8_MAX;
        bits[x / 8] = (uint8_t)((bits[x / 8] & ~(0x80 >> x % 8)) | dark << (7 - x % 8));
        settled[x] = grey[x];

        here[x + step] = (int16_t)(here[x + step] + 7 * error);
        below[x - step] = (int16_t)(below[x - step] + 3 * error);
        below[x] = (int16_t)(below[x] + 5 * error);
        below[x + step] = (int16_t)(below[x + step] + error);
    }
}

static void diffuse(struct ik_canvas *canvas)
{
    size_t length = canvas->grey_stride + 2;
    int16_t *rows[2] = {canvas->errors, canvas->errors + length};
    memset(rows[0], 0, length * sizeof rows[0][0]);
    for (int y = 0; y < canvas->height; y++) {
        int16_t *here = rows[y % 2], *below = rows[(y + 1) % 2];
        memset(below, 0, length * sizeof below[0]);
        diffuse_row(canvas, y, here + 1, below + 1);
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

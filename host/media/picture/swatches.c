#include "media/picture/swatches.h"

#include "base/util.h"

enum { LONGEST_SIDE = 400, BINS = 16 * 16 * 16 };
// Distances in RGB space. Swatches are at least DISTINCT apart, so that a gradient between two of
// them cannot be NEAR a swatch all the way.
enum { FLAT = 8, NEAR = 18, EDGE = 48, DISTINCT = 56 };
enum { MOST_PIXEL_ART_GREYS = 4, MOST_PIXEL_ART_COLORS = 16 };

static bool is_within(const uint8_t one[3], const uint8_t other[3], int distance)
{
    return ik_squared_distance(one, other) <= distance * distance;
}

static bool take_sample(struct ik_swatches *swatches, const AVFrame *frame,
                        const uint8_t *background)
{
    int width = swatches->width, height = swatches->height;
    struct ik_rgba_rows rows;
    bool done = ik_rgba_rows_init(&rows, frame, background);
    for (int y = 0; y < height && done; y++) {
        ik_rgba_rows_read(&rows, (int)((int64_t)y * (frame->height - 1) / IK_MAX(height - 1, 1)));
        for (int x = 0; x < width; x++) {
            const uint8_t *pixel =
                rows.pixels[(int64_t)x * (frame->width - 1) / IK_MAX(width - 1, 1)];
            if (pixel[IK_ALPHA] > 0)
                memcpy(swatches->pixels[y * width + x], pixel, 4);
            swatches->fullest_alpha = IK_MAX(swatches->fullest_alpha, pixel[IK_ALPHA]);
        }
    }
    ik_rgba_rows_release(&rows);
    return done;
}

static bool has_few_colors(const struct ik_swatches *swatches)
{
    const uint8_t *seen[MOST_PIXEL_ART_COLORS];
    int count = 0;
    bool is_grey = true;
    for (int i = 0; i < swatches->width * swatches->height; i++) {
        const uint8_t *pixel = swatches->pixels[i];
        int known = 0;
        while (known < count && memcmp(seen[known], pixel, 4) != 0)
            known++;
        if (known < count)
            continue;
        if (count == MOST_PIXEL_ART_COLORS ||
            (pixel[IK_ALPHA] != 0 && pixel[IK_ALPHA] != UINT8_MAX))
            return false;
        seen[count++] = pixel;
        is_grey &= pixel[0] == pixel[1] && pixel[1] == pixel[2];
    }
    return !is_grey || count <= MOST_PIXEL_ART_GREYS;
}

static bool is_clear(const struct ik_swatches *swatches, const uint8_t pixel[4])
{
    return 2 * pixel[IK_ALPHA] <= swatches->fullest_alpha;
}

// Returns the largest squared colour distance from the pixel to one of its four neighbours.
static int roughness_at(const struct ik_swatches *swatches, int x, int y)
{
    static const int steps[4][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}};
    const uint8_t *pixel = swatches->pixels[y * swatches->width + x];
    int most = 0;
    for (size_t i = 0; i < IK_COUNT(steps); i++) {
        const uint8_t *other =
            swatches->pixels[av_clip(y + steps[i][1], 0, swatches->height - 1) * swatches->width +
                             av_clip(x + steps[i][0], 0, swatches->width - 1)];
        int distance = is_clear(swatches, other) ? 0 : ik_squared_distance(pixel, other);
        most = IK_MAX(most, distance);
    }
    return most;
}

struct bin {
    int count, sums[3];
};

static int fullest_first(const void *one, const void *other)
{
    return ((const struct bin *)other)->count - ((const struct bin *)one)->count;
}

static int nearby_swatch(const struct ik_swatches *swatches, const uint8_t rgb[3], int distance)
{
    for (int i = 0; i < swatches->color_count; i++)
        if (is_within(swatches->colors[i], rgb, distance))
            return i;
    return -1;
}

static void count_flat_pixels(const struct ik_swatches *swatches, struct bin bins[BINS])
{
    for (int i = 0; i < swatches->width * swatches->height; i++) {
        const uint8_t *pixel = swatches->pixels[i];
        if (is_clear(swatches, pixel) ||
            (!swatches->has_few_colors &&
             roughness_at(swatches, i % swatches->width, i / swatches->width) > FLAT * FLAT))
            continue;
        struct bin *bin = &bins[pixel[0] / 16 * 256 + pixel[1] / 16 * 16 + pixel[2] / 16];
        bin->count++;
        for (int channel = 0; channel < 3; channel++)
            bin->sums[channel] += pixel[channel];
    }
}

static void choose_colors(struct ik_swatches *swatches, struct bin bins[BINS])
{
    int least = 1 + swatches->width * swatches->height / 2000;
    size_t used = 0;
    for (size_t i = 0; i < BINS; i++)
        if (bins[i].count >= least)
            bins[used++] = bins[i];
    qsort(bins, used, sizeof bins[0], fullest_first);
    for (size_t i = 0; i < used && swatches->color_count < IK_MOST_SWATCHES; i++) {
        uint8_t *color = swatches->colors[swatches->color_count];
        for (int channel = 0; channel < 3; channel++)
            color[channel] = (uint8_t)(bins[i].sums[channel] / bins[i].count);
        swatches->color_count += nearby_swatch(swatches, color, DISTINCT) < 0;
    }
}

static int kind_at(const struct ik_swatches *swatches, int x, int y)
{
    const uint8_t *pixel = swatches->pixels[y * swatches->width + x];
    if (is_clear(swatches, pixel))
        return IK_CLEAR;
    int swatch = nearby_swatch(swatches, pixel, swatches->has_few_colors ? DISTINCT : NEAR);
    if (swatch >= 0)
        return swatch;
    int roughness = roughness_at(swatches, x, y);
    if (roughness <= FLAT * FLAT)
        return IK_SMOOTH;
    return roughness >= EDGE * EDGE ? IK_ON_AN_EDGE : IK_SHADED;
}

bool ik_swatches_take(struct ik_swatches *swatches, const AVFrame *frame, const uint8_t *background)
{
    int width = IK_MIN(frame->width, LONGEST_SIDE), height = IK_MIN(frame->height, LONGEST_SIDE);
    size_t count = (size_t)width * (size_t)height;
    *swatches = (struct ik_swatches){width, height, calloc(count, sizeof swatches->pixels[0]),
                                     .kinds = malloc(count)};
    struct bin *bins = calloc(BINS, sizeof bins[0]);
    bool done =
        swatches->pixels && swatches->kinds && bins && take_sample(swatches, frame, background);
    if (done) {
        swatches->has_few_colors = has_few_colors(swatches);
        count_flat_pixels(swatches, bins);
        choose_colors(swatches, bins);
    }
    for (int i = 0; i < width * height && done; i++) {
        swatches->kinds[i] = (uint8_t)kind_at(swatches, i % width, i / width);
        swatches->counts[swatches->kinds[i]]++;
    }
    free(bins);
    return done;
}

void ik_swatches_release(struct ik_swatches *swatches)
{
    free(swatches->pixels);
    free(swatches->kinds);
}

// Tests the fast scaler for video planes.
#include "media/picture/resampler.h"
#include "tests/support/testing.h"

#include <math.h>

static struct ik_resampler resampler;

// Neither picture is padded, so that the sanitizer detects any access beyond them.
static uint8_t *resampled(const struct ik_plane *from, int width, int height, bool widens_range)
{
    uint8_t *pixels = malloc((size_t)width * height);
    assert_true(ik_resample(&resampler, from,
                            &(struct ik_output){pixels, width, width, height, widens_range}));
    return pixels;
}

// `x` and `y` run from 0 to 1.
static double slope_at(double x, double y)
{
    return 20 + 150 * x + 70 * y;
}

static void check_slope(int from_width, int from_height, int width, int height, int depth)
{
    size_t bytes = depth > 8 ? 2 : 1;
    uint8_t *source = malloc(bytes * from_width * from_height);
    for (int i = 0; i < from_width * from_height; i++) {
        int x = i % from_width, y = i / from_width;
        double grey = slope_at((x + 0.5) / from_width, (y + 0.5) / from_height);
        ik_store_le(source + bytes * i, lround(grey) << (depth - 8), bytes);
    }
    const struct ik_plane plane = {source, (ptrdiff_t)bytes * from_width, from_width, from_height,
                                   depth};
    uint8_t *pixels = resampled(&plane, width, height, false);
    // At the edges, an enlarged picture repeats its outermost pixels.
    double tolerance = 2 + 75.0 / from_width + 35.0 / from_height + 15.0 / width;
    for (int i = 0; i < width * height; i++) {
        int x = i % width, y = i / width;
        double wanted = slope_at((x + 0.5) / width, (y + 0.5) / height);
        require(fabs(pixels[i] - wanted) <= tolerance, "%dx%d to %dx%d: %d at %d,%d, not %.1f",
                from_width, from_height, width, height, pixels[i], x, y, wanted);
    }
    free(source);
    free(pixels);
}

static void a_slope_stays_a_slope_at_any_two_sizes(void **state)
{
    for (int round = 0; round < 300; round++)
        check_slope(16 + (int)random_below(400), 1 + (int)random_below(60),
                    1 + (int)random_below(300), 1 + (int)random_below(40), round % 4 ? 8 : 10);
    check_slope(16, 4000, 8, 3, 8);
    check_slope(3840, 8, 36, 4, 8);
}

static void resampling_to_the_same_size_changes_only_the_range(void **state)
{
    uint8_t source[3][257];
    random_bytes(source, sizeof source);
    for (int x = 0; x < 256; x++)
        source[1][x] = (uint8_t)x;
    const struct ik_plane plane = {source[0], 257, 257, 3, 8};
    uint8_t *same = resampled(&plane, 257, 3, false), *wide = resampled(&plane, 257, 3, true);
    assert_memory_equal(same, source, sizeof source);
    for (int x = 0; x < 256; x++)
        assert_true(fabs(wide[257 + x] - fmin(255, fmax(0, (x - 16) * 255.0 / 219))) < 0.6);
    free(same);
    free(wide);
}

static void fine_stripes_become_grey_and_do_not_alias(void **state)
{
    uint8_t source[64][640];
    for (int i = 0; i < 64 * 640; i++)
        source[i / 640][i % 640] = i % 2 ? 255 : 0;
    for (int width = 20; width <= 320; width += 23) {
        uint8_t *pixels =
            resampled(&(struct ik_plane){source[0], 640, 640, 64, 8}, width, 7, false);
        for (int i = 0; i < 7 * width; i++)
            assert_in_range(pixels[i], 126, 129);
        free(pixels);
    }
}

static void every_processor_gives_the_same_pixels(void **state)
{
    for (int round = 0; round < 500; round++) {
        int depth = round % 4 ? 8 : 10, width = round % 3 ? 1 + (int)random_below(300) : 64,
            height = 1 + (int)random_below(20);
        struct ik_plane plane = {NULL, 0, 16 + (int)random_below(400), 1 + (int)random_below(60),
                                 depth};
        plane.stride = (ptrdiff_t)plane.width * (depth > 8 ? 2 : 1);
        uint8_t *source = malloc(plane.stride * plane.height),
                *portable = malloc((size_t)width * height);
        random_bytes(source, plane.stride * plane.height);
        plane.pixels = source;
        uint8_t *fastest = resampled(&plane, width, height, round % 5);
        assert_true(ik_resample_portably(
            &resampler, &plane, &(struct ik_output){portable, width, width, height, round % 5}));
        assert_memory_equal(fastest, portable, (size_t)width * height);
        free(source);
        free(portable);
        free(fastest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_slope_stays_a_slope_at_any_two_sizes),
        cmocka_unit_test(resampling_to_the_same_size_changes_only_the_range),
        cmocka_unit_test(fine_stripes_become_grey_and_do_not_alias),
        cmocka_unit_test(every_processor_gives_the_same_pixels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// Tests the dithering methods, and compares their vector code with plain loops.
#include "media/picture/dither.h"
#include "tests/support/pictures.h"

enum { WIDTH = 100, HEIGHT = 48 };

static struct ik_canvas canvas;

static int make_canvas(void **state)
{
    struct ik_error error;
    return ik_canvas_init(&canvas, WIDTH, HEIGHT, &error);
}

static struct picture dithered(icekeys_dither method)
{
    ik_dither(&canvas, method);
    return (struct picture){WIDTH, HEIGHT, canvas.bits_stride, canvas.bits};
}

static void keeps_black_and_white(void **state)
{
    random_bytes(canvas.grey, canvas.grey_stride * HEIGHT);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = y % 2; x < WIDTH; x += 2)
            ik_canvas_row(&canvas, y)[x] = random_below(2) ? 0 : 255;
    for (icekeys_dither method = ICEKEYS_DITHER_NONE; method <= ICEKEYS_DITHER_DIFFUSION;
         method++) {
        struct picture result = dithered(method);
        for (int y = 0; y < HEIGHT; y++)
            for (int x = y % 2; x < WIDTH; x += 2)
                assert_int_equal(is_dark_at(result, x, y), ik_canvas_row(&canvas, y)[x] == 0);
    }
}

static void keeps_the_average(void **state)
{
    for (icekeys_dither method = ICEKEYS_DITHER_ORDERED; method <= ICEKEYS_DITHER_DIFFUSION;
         method++) {
        for (int grey = 15; grey < 255; grey += 16) {
            ik_canvas_fill(&canvas, (uint8_t)grey);
            struct picture result = dithered(method);
            int light = 0;
            for (int i = 0; i < 96 * HEIGHT; i++)
                light += !is_dark_at(result, i % 96, i / 96);
            assert_in_range(255 * light / (96 * HEIGHT), grey - 4, grey + 4);
        }
    }
}

static void vector_and_portable_code_match_a_plain_loop(void **state)
{
    random_bytes(canvas.grey, canvas.grey_stride * HEIGHT);
    struct picture result = dithered(ICEKEYS_DITHER_ORDERED), portable = blank_picture(128, 1);
    for (int y = 0; y < HEIGHT; y++) {
        const uint8_t *row = ik_canvas_row(&canvas, y);
        uint8_t thresholds[8];
        for (int x = 0; x < 8; x++)
            thresholds[x] = ik_ordered_threshold(x, y);
        ik_threshold_row_portable(row, thresholds, 128, portable.bits);
        for (int x = 0; x < WIDTH; x++) {
            assert_int_equal(is_dark_at(result, x, y), row[x] <= thresholds[x % 8]);
            assert_int_equal(is_dark_at(portable, x, 0), row[x] <= thresholds[x % 8]);
        }
    }
}

// A reference Floyd-Steinberg that works a pixel at a time. `settled` and `dark` carry over from
// frame to frame.
static void diffuse_plainly(bool is_first, int settled[HEIGHT][WIDTH], bool dark[HEIGHT][WIDTH])
{
    static int errors[HEIGHT + 1][WIDTH + 2];
    memset(errors, 0, sizeof errors);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int y = i / WIDTH, step = y % 2 ? -1 : 1, x = step > 0 ? i % WIDTH : WIDTH - 1 - i % WIDTH;
        int grey = ik_canvas_row(&canvas, y)[x];
        bool pure = grey == 0 || grey == 255;
        if (!is_first && !pure && abs(grey - settled[y][x]) <= 6)
            continue;
        int wanted = grey + (pure ? 0 : errors[y][x + 1] / 16);
        dark[y][x] = wanted < 128;
        settled[y][x] = grey;
        int error = dark[y][x] ? wanted : wanted - 255;
        errors[y][x + 1 + step] += 7 * error;
        errors[y + 1][x + 1 - step] += 3 * error;
        errors[y + 1][x + 1] += 5 * error;
        errors[y + 1][x + 1 + step] += error;
    }
}

static void diffusion_matches_a_plain_loop_from_frame_to_frame(void **state)
{
    static int settled[HEIGHT][WIDTH];
    static bool dark[HEIGHT][WIDTH];
    random_bytes(canvas.grey, canvas.grey_stride * HEIGHT);
    canvas.has_settled = false;
    for (int frame = 0; frame < 12; frame++) {
        for (size_t i = 0; i < canvas.grey_stride * HEIGHT; i++)
            canvas.grey[i] += random_below(1U << frame / 2) == 0 ? random_below(19) - 9 : 0;
        diffuse_plainly(frame == 0, settled, dark);
        struct picture result = dithered(ICEKEYS_DITHER_DIFFUSION);
        for (int i = 0; i < WIDTH * HEIGHT; i++)
            assert_int_equal(is_dark_at(result, i % WIDTH, i / WIDTH), dark[i / WIDTH][i % WIDTH]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keeps_black_and_white),
        cmocka_unit_test(keeps_the_average),
        cmocka_unit_test(diffusion_matches_a_plain_loop_from_frame_to_frame),
        cmocka_unit_test(vector_and_portable_code_match_a_plain_loop),
    };
    return cmocka_run_group_tests(tests, make_canvas, NULL);
}

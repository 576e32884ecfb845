// Plays video in real codecs, which tests the decoding threads and the scaling of YUV planes.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

static const uint8_t QUARTERS[4][3] = {{200, 40, 40}, {40, 220, 60}, {40, 60, 230}, {240, 230, 90}};

// Writes six frames of four coloured quarters. `encoding` has ffmpeg's options for the output.
static void write_video(const char *path, int width, int height, const char *encoding)
{
    FILE *file = fopen("quarters.ppm", "we");
    fprintf(file, "P6 %d %d 255\n", width, height);
    for (int i = 0; i < width * height; i++)
        fwrite(QUARTERS[2 * (i / width >= height / 2) + (i % width >= width / 2)], 3, 1, file);
    fclose(file);
    shell_ok("ffmpeg -v error -y -loop 1 -i quarters.ppm -frames:v 6 %s %s", encoding, path);
}

static void play(struct studio studio, const char *path, icekeys_fit fit)
{
    const icekeys_picture_options options = {
        .size = sizeof options, .fit = fit, .light_keys = true, .fps = ICEKEYS_FPS_MAX};
    assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, path, &options));
    play_out(studio);
}

static void assert_lit_near(struct studio studio, int key, const uint8_t rgb[3], const char *what)
{
    icekeys_sim_view view = view_of(studio.panel, key);
    for (int channel = 0; channel < 3; channel++)
        require(abs(view.upper_color[channel] - rgb[channel]) <= 7, "%s: key %d has %d, not %d",
                what, key, view.upper_color[channel], rgb[channel]);
}

static void every_layout_of_planes_gives_the_same_keys(void **state)
{
    static const char *const encodings[] = {
        "-c:v libx264 -pix_fmt yuv420p",
        "-c:v libx264 -pix_fmt yuv422p10le",
        "-c:v mjpeg -q:v 2 -pix_fmt yuvj420p",
        "-c:v ffv1 -vf scale=out_color_matrix=bt709 -colorspace bt709 -pix_fmt yuv444p",
        "-c:v ffv1 -pix_fmt bgr0",
    };
    struct studio studio = studio_open("sb6432:2x2");
    for (size_t i = 0; i < IK_COUNT(encodings); i++) {
        write_video("video.mkv", 900, 400, encodings[i]);
        play(studio, "video.mkv", ICEKEYS_FIT_FILL);
        for (int key = 0; key < 4; key++) {
            const uint8_t *rgb = QUARTERS[key];
            int luma = (77 * rgb[0] + 150 * rgb[1] + 29 * rgb[2]) / 256;
            int light = 255 - 255 * ink_of(shown_on(studio, key)).count / (64 * 32);
            // BT.709 weighs the three colours differently.
            assert_true(abs(light - luma) <= (strstr(encodings[i], "709") ? 26 : 5));
            assert_lit_near(studio, key, rgb, encodings[i]);
        }
    }
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(studio.media, &stats);
    assert_int_equal(stats.frames_shown, 6 * IK_COUNT(encodings));
    studio_close(studio);
}

static void margins_count_towards_a_keys_colour(void **state)
{
    struct studio studio = studio_open("sb6432:4x2");
    // On the glass this is as wide as two half keys.
    write_video("tall.mkv", 128, 184, "-c:v ffv1 -pix_fmt yuv420p");
    play(studio, "tall.mkv", ICEKEYS_FIT_INSIDE);
    assert_int_equal(ink_of(shown_on(studio, 0)).count, 0);
    assert_lit_near(studio, 0, (const uint8_t[]){255, 255, 255}, "a margin");
    assert_int_equal(ink_of(shown_on(studio, 1)).left, 32);
    assert_lit_near(studio, 1, (const uint8_t[]){228, 148, 148}, "half a margin");
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_layout_of_planes_gives_the_same_keys),
        cmocka_unit_test(margins_count_towards_a_keys_colour),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

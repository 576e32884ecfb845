// Tests still pictures in the formats and conditions in which users have them.
#include "tests/support/picture_files.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <png.h>

#define FFMPEG "ffmpeg -v error -y "

static const icekeys_picture_options PLAIN = {0};

static void every_depth_interlacing_and_transparency_gives_the_same_picture(void **state)
{
    static const int kinds[][2] = {{PNG_COLOR_TYPE_GRAY, 1},    {PNG_COLOR_TYPE_GRAY, 4},
                                   {PNG_COLOR_TYPE_GRAY, 16},   {PNG_COLOR_TYPE_RGB, 16},
                                   {PNG_COLOR_TYPE_PALETTE, 1}, {PNG_COLOR_TYPE_PALETTE, 8},
                                   {PNG_COLOR_TYPE_GA, 8},      {PNG_COLOR_TYPE_GA, 16},
                                   {PNG_COLOR_TYPE_RGBA, 8},    {PNG_COLOR_TYPE_RGBA, 16}};
    struct studio studio = studio_open("rgb16:1x1");
    for (size_t i = 0; i < 2 * IK_COUNT(kinds); i++) {
        struct picture picture = random_picture(32, 16);
        write_png("variant", picture, kinds[i / 2][0], kinds[i / 2][1], i % 2, i / 2 >= 4);
        assert_same_picture(show_file(studio, "variant", PLAIN), picture);
    }
    studio_close(studio);
}

static void files_are_known_by_content_under_any_name(void **state)
{
    static const char *const codecs[] = {"xbm", "libwebp -lossless 1", "bmp", "mjpeg -q:v 1", "ppm",
                                         "pam"};
    static const char *const names[] = {"a%d.png",    "http:b.gif", "-c d\n.txt",
                                        "concat:é|f", "g*.mp4",     "pipe:0"};
    struct studio studio = studio_open("rgb16:1x1");
    for (size_t i = 0; i < IK_COUNT(codecs); i++) {
        struct picture picture = random_picture(32, 16);
        remove("plain.pbm");
        append_pbm("plain.pbm", picture);
        shell_ok(FFMPEG "-i plain.pbm -f image2 -c:v %s made", codecs[i]);
        assert_int_equal(rename("made", names[i]), 0);
        assert_same_picture(
            show_file(studio, names[i], (icekeys_picture_options){.dither = ICEKEYS_DITHER_NONE}),
            picture);
    }
    studio_close(studio);
}

static void a_photo_is_upright_in_all_eight_orientations(void **state)
{
    // How a camera would have stored it, for orientations 1 to 8.
    static const char *const stored[] = {"null",
                                         "hflip",
                                         "hflip,vflip",
                                         "vflip",
                                         "transpose=cclock_flip",
                                         "transpose=cclock",
                                         "transpose=clock_flip",
                                         "transpose=clock"};
    struct studio studio = studio_open("rgb16:1x1");
    for (int i = 0; i < 16; i++) {
        int orientation = 1 + i / 2;
        const char *photo = i % 2 ? "photo.png" : "photo.jpg";
        struct picture picture = random_picture(32, 16);
        remove("upright.pbm");
        append_pbm("upright.pbm", picture);
        shell_ok(FFMPEG "-i upright.pbm -vf format=gray,%s -q:v 1 %s", stored[orientation - 1],
                 photo);
        add_exif_orientation(photo, orientation);
        assert_same_picture(
            show_file(studio, photo, (icekeys_picture_options){.dither = ICEKEYS_DITHER_NONE}),
            picture);
    }
    studio_close(studio);
}

static void a_white_icon_with_alpha_shows_unless_the_given_background_is_white(void **state)
{
    struct picture picture = random_picture(32, 16);
    write_png("dark.png", picture, PNG_COLOR_TYPE_RGBA, 8, false, true);
    shell_ok(FFMPEG "-i dark.png -vf lutrgb=255:255:255 white.png");
    struct studio studio = studio_open("rgb16:1x1");
    assert_same_picture(show_file(studio, "white.png", PLAIN), picture);
    const icekeys_picture_options on_white = {.background = (uint8_t[3]){255, 255, 255}};
    assert_int_equal(ink_of(show_file(studio, "white.png", on_white)).count, 0);
    assert_contains(icekeys_media_warning(studio.media), "--background");

    const icekeys_picture_options on_black = {.background = (uint8_t[3]){0}, .invert = true};
    assert_same_picture(show_file(studio, "white.png", on_black), picture);
    assert_null(icekeys_media_warning(studio.media));
    studio_close(studio);
}

static void fit_fill_and_stretch_frame_a_picture_differently(void **state)
{
    // A square whose top quarter is light. On the glass 23 pixels across match 16 down, so
    // filling shows its middle 72%.
    struct picture square = blank_picture(64, 64);
    for (int i = 16 * 64; i < 64 * 64; i++)
        set_dark_at(square, i % 64, i / 64, true);
    append_pbm("square.pbm", square);
    static const struct ink expected[] = {
        {4, 4, 27, 16, 23 * 12}, {0, 2, 32, 16, 32 * 14}, {0, 4, 32, 16, 32 * 12}};
    struct studio studio = studio_open("rgb16:1x1");
    for (icekeys_fit fit = ICEKEYS_FIT_INSIDE; fit <= ICEKEYS_FIT_STRETCH; fit++) {
        struct ink ink =
            ink_of(show_file(studio, "square.pbm",
                             (icekeys_picture_options){.fit = fit, .dither = ICEKEYS_DITHER_NONE}));
        assert_memory_equal(&ink, &expected[fit], sizeof ink);
    }
    studio_close(studio);
}

static void the_gap_hides_what_lies_between_keys(void **state)
{
    struct picture wide = random_picture(2 * 32 + 5, 2 * 16 + 3);
    append_pbm("wide.pbm", wide);
    shell_ok(
        "icekeys --sim icebreaker --keys rgb16:2x2 --gap 5x3 --snapshot panel.png show wide.pbm");
    struct picture shown = read_snapshot("panel.png", 32, 16);
    for (int key = 0; key < 4; key++)
        assert_same_picture(part_of(shown, key % 2 * 32, key / 2 * 16, 32, 16),
                            part_of(wide, key % 2 * 37, key / 2 * 19, 32, 16));
}

static void keys_can_take_their_parts_colour(void **state)
{
    shell_ok(FFMPEG "-f lavfi -i color=red:64x32,format=rgb24 -f lavfi -i "
                    "color=blue:64x32,format=rgb24 -lavfi hstack -frames 1 flag.png");
    shell_ok("icekeys --sim icebreaker --keys sb6432:2x1 --snapshot panel.png show flag.png "
             "--light-keys");
    const uint8_t *color = snapshot_color("panel.png", 0, 0, false);
    require(color[0] > 240 && color[2] < 60, "the left key is not red");
    color = snapshot_color("panel.png", 1, 0, false);
    require(color[2] > 240 && color[0] < 60, "the right key is not blue");
}

static void empty_huge_and_cut_off_files_are_refused_with_the_keys_unchanged(void **state)
{
    struct picture before = random_picture(32, 16);
    append_pbm("before.pbm", before);
    append_pbm("large.pbm", random_picture(200, 200));
    shell_ok(": >empty; echo hello >words; printf 'P5 20000 20000 255\\n' >huge; for kind in png "
             "jpg gif bmp pgm webp; do " FFMPEG
             "-i large.pbm whole.$kind; head -c $(($(stat -c %%s whole.$kind) * 2 / 3)) "
             "whole.$kind >cut.$kind; done");
    shell_ok("for kind in mkv avi mp4; do " FFMPEG "-f lavfi -i testsrc=d=1:s=64x32 -c:v mpeg4 "
             "-movflags faststart whole.$kind; head -c -2000 whole.$kind >cut.$kind; done");
    struct studio studio = studio_open("rgb16:1x1");
    show_file(studio, "whole.mkv", PLAIN);
    show_file(studio, "whole.avi", PLAIN);
    show_file(studio, "whole.mp4", PLAIN);
    show_file(studio, "before.pbm", PLAIN);
    static const char *const names[] = {"empty",   "words",   "huge",    "missing", "cut.png",
                                        "cut.jpg", "cut.gif", "cut.bmp", "cut.pgm", "cut.webp",
                                        "cut.mkv", "cut.avi", "cut.mp4"};
    for (size_t i = 0; i < IK_COUNT(names); i++) {
        require(icekeys_draw_picture(studio.media, NULL, 0, names[i], NULL) < 0, "%s is accepted",
                names[i]);
        assert_contains(icekeys_media_error(studio.media), names[i]);
    }
    assert_same_picture(shown_on(studio, 0), before);
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_depth_interlacing_and_transparency_gives_the_same_picture),
        cmocka_unit_test(files_are_known_by_content_under_any_name),
        cmocka_unit_test(a_photo_is_upright_in_all_eight_orientations),
        cmocka_unit_test(a_white_icon_with_alpha_shows_unless_the_given_background_is_white),
        cmocka_unit_test(fit_fill_and_stretch_frame_a_picture_differently),
        cmocka_unit_test(the_gap_hides_what_lies_between_keys),
        cmocka_unit_test(keys_can_take_their_parts_colour),
        cmocka_unit_test(empty_huge_and_cut_off_files_are_refused_with_the_keys_unchanged),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Tests that icons become solid shapes in their true proportions, and that photographs are
// dithered.
#include "tests/support/picture_files.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <math.h>

#define FFMPEG "ffmpeg -v error -y "
#define DISC "<circle cx='50' cy='50' r='40' fill='%s'/>"
#define BACKGROUND "<rect width='100' height='100' fill='%s'/>"

static const icekeys_picture_options PLAIN = {0};

static struct picture inverse_of(struct picture picture)
{
    struct picture inverse = blank_picture(picture.width, picture.height);
    for (int i = 0; i < picture.width * picture.height; i++)
        set_dark_at(inverse, i % picture.width, i / picture.width,
                    !is_dark_at(picture, i % picture.width, i / picture.width));
    return inverse;
}

// Counts the connected areas of dark pixels. Pixels that touch at a corner are connected.
static int count_pieces(struct picture picture)
{
    static int stack[8 * 64 * 32];
    struct picture left = part_of(picture, 0, 0, picture.width, picture.height);
    int pieces = 0, width = picture.width;
    for (int start = 0; start < width * picture.height; start++) {
        int depth = is_dark_at(left, start % width, start / width);
        pieces += depth;
        for (stack[0] = start; depth > 0;) {
            int at = stack[--depth];
            for (int i = 0; i < 9; i++) {
                int x = at % width + i % 3 - 1, y = at / width + i / 3 - 1;
                if (x >= 0 && x < width && y >= 0 && y < picture.height && is_dark_at(left, x, y)) {
                    set_dark_at(left, x, y, false);
                    stack[depth++] = y * width + x;
                }
            }
        }
    }
    return pieces;
}

static void assert_is_disc(struct picture picture, double pixel_shape, const char *what)
{
    struct ink ink = ink_of(picture);
    int width = ink.right - ink.left, height = ink.bottom - ink.top;
    // The tolerance allows for rounding: both sides are whole pixels, and so is the box that the
    // picture is scaled to.
    require(height > 4 && fabs(width - height * pixel_shape) <= 1.5 + pixel_shape, "%s is %dx%d",
            what, width, height);
    require(fabs(ink.count / (M_PI / 4 * width * height) - 1) < 0.1, "%s is not solid", what);
}

static void a_circle_is_round_on_the_glass(void **state)
{
    struct studio studio = studio_open(text_of("%s:1x1", (char *)*state));
    write_drawing("disc.svg", text_of(DISC, "black"), "disc.png", 200);
    double shape = key_info_of(studio.panel, 0).width == 36 ? 0.497 / 0.47 : 1.44;
    assert_is_disc(show_file(studio, "disc.png", PLAIN), shape, "the picture");
    assert_is_disc(show_file(studio, "disc.svg", PLAIN), shape, "the drawing");
    studio_close(studio);
}

static void a_circle_is_round_on_a_turned_key_and_across_unlike_keys(void **state)
{
    write_drawing("disc.svg", text_of(DISC, "black"), NULL, 0);
    shell_ok("printf '[port 0]\\nfamily=sb6432\\ngrid=2x1\\n[key 1]\\nrotation=90' >turned.ini");
    struct studio studio = {NULL, NULL};
    const icekeys_options options = {sizeof options, .device = "sim:icebreaker"};
    assert_int_equal(icekeys_open_file(&studio.panel, "turned.ini", &options, false), ICEKEYS_OK);
    studio.media = icekeys_media_new(studio.panel);
    assert_drawn(studio, icekeys_draw_picture(studio.media, (int[]){1}, 1, "disc.svg", NULL));
    assert_is_disc(shown_on(studio, 1), 1.44, "on its side, it");

    // Both cells are 16 mm square.
    shell_ok("echo \"<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 16'><circle cx='8' "
             "cy='8' r='4'/><circle cx='24' cy='8' r='4'/></svg>\" >two.svg");
    assert_drawn(studio, icekeys_draw_picture(studio.media, NULL, 0, "two.svg", NULL));
    for (int key = 0; key < 2; key++) {
        struct ink ink = ink_of(shown_on(studio, key));
        assert_is_disc(shown_on(studio, key), 1.44, "spanning, it");
        assert_in_range(ink.right - ink.left, 31, 33);
    }
    studio_close(studio);
}

static void any_colours_give_the_same_solid_shape(void **state)
{
    // The shape comes out dark, except on the last two backgrounds.
    static const struct {
        const char *background, *shape;
    } icons[] = {{"white", "yellow"}, {"none", "white"}, {"none", "#fc04"},   {"green", "#d00"},
                 {"#eee", "#bbb"},    {"#222", "blue"},  {"none", "url(#g)"}, {"white", "url(#g)"},
                 {"black", "red"},    {"navy", "white"}};
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(icons); i++) {
        write_drawing("icon.svg",
                      text_of("<linearGradient id='g'><stop stop-color='gold'/><stop offset='1' "
                              "stop-color='red'/></linearGradient>" BACKGROUND DISC,
                              icons[i].background, icons[i].shape),
                      "icon.png", 144);
        shell_ok(FFMPEG "-i icon.png -q:v 4 icon.jpg");
        for (int lossy = 0; lossy <= (icons[i].background[0] != 'n' && icons[i].shape[0] != 'u');
             lossy++) {
            struct picture shown = show_file(studio, lossy ? "icon.jpg" : "icon.png", PLAIN);
            assert_is_disc(i + 2 >= IK_COUNT(icons) ? inverse_of(shown) : shown, 1.44,
                           text_of("%s on %s", icons[i].shape, icons[i].background));
        }
    }
    studio_close(studio);
}

static void what_a_shape_encloses_is_cut_out_of_it(void **state)
{
    static const char *const bodies[] = {
        "<circle cx='50' cy='50' r='45' fill='red'/><circle cx='50' cy='50' r='20' fill='white'/>",
        "<circle cx='50' cy='50' r='45' fill='gold'/><circle cx='50' cy='50' r='20'/>",
        "<path fill-rule='evenodd' d='M0 0H100V100H0zM30 30H70V70H30z'/>"};
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(bodies); i++) {
        write_drawing("icon.svg", bodies[i], NULL, 0);
        struct picture shown = show_file(studio, "icon.svg", PLAIN);
        require(!is_dark_at(shown, 32, 16) && is_dark_at(shown, 32, 4) && !is_dark_at(shown, 2, 16),
                "icon %zu", i);
    }
    studio_close(studio);
}

static void thin_lines_stay_unbroken_at_any_angle(void **state)
{
    struct studio studio = studio_open(text_of("%s:1x1", (char *)*state));
    for (int degrees = 0; degrees < 180; degrees += 22) {
        write_drawing(
            "lines.svg",
            text_of("<g fill='none' stroke='black' stroke-width='.3'><circle cx='50' "
                    "cy='50' r='46'/><path d='M25 50H75' transform='rotate(%d 50 50)'/></g>",
                    degrees),
            "lines.png", 512);
        struct picture shown = show_file(studio, "lines.png", PLAIN);
        require(count_pieces(shown) == 2, "%d pieces at %d degrees", count_pieces(shown), degrees);
        assert_true(ink_of(shown).count < 6 * shown.height);
    }
    studio_close(studio);
}

static void pixel_art_grows_in_whole_blocks_or_stays_as_it_is(void **state)
{
    static const int cases[][4] = {{32, 16, 2, 2}, {8, 8, 6, 4}, {60, 28, 1, 1}, {16, 16, 3, 2}};
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct picture art = random_picture(cases[i][0], cases[i][1]),
                       expected = blank_picture(64, 32);
        int across = cases[i][2], down = cases[i][3], width = across * art.width,
            height = down * art.height;
        for (int at = 0; at < width * height; at++)
            set_dark_at(expected, (64 - width) / 2 + at % width, (32 - height) / 2 + at / width,
                        is_dark_at(art, at % width / across, at / width / down));
        remove("art.pbm");
        append_pbm("art.pbm", art);
        const icekeys_picture_options on_white = {.background = (uint8_t[3]){255, 255, 255}};
        assert_same_picture(show_file(studio, "art.pbm", on_white), expected);
    }
    studio_close(studio);
}

static void margins_continue_the_background_but_not_a_frame(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    write_drawing("framed.svg",
                  text_of(BACKGROUND "<rect x='3' y='3' width='94' height='94' fill='white'/>" DISC,
                          "black", "none"),
                  NULL, 0);
    assert_false(is_dark_at(show_file(studio, "framed.svg", PLAIN), 0, 16));
    write_drawing("dark.svg", text_of(BACKGROUND DISC, "#123", "orange"), NULL, 0);
    assert_true(is_dark_at(show_file(studio, "dark.svg", PLAIN), 0, 16));

    struct picture labelled =
        label_with(studio, "Mute", (icekeys_label_options){.icon = "dark.svg"});
    assert_is_disc(part_of(inverse_of(labelled), 0, 0, 64, 21), 1.44, "the icon");
    assert_int_equal(count_lines(inverse_of(labelled)), 2);
    studio_close(studio);
}

static void photographs_and_colour_bars_keep_their_dither(void **state)
{
    static const char *const sources[] = {"mandelbrot", "smptebars",
                                          "gradients=c0=black:c1=white:seed=1", "color=gray",
                                          "color=gray,noise=alls=40"};
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(sources); i++) {
        shell_ok(FFMPEG "-f lavfi -i %s -frames 1 photo.png", sources[i]);
        const icekeys_picture_options diffused = {.dither = ICEKEYS_DITHER_DIFFUSION};
        require(!differ(show_file(studio, "photo.png", PLAIN),
                        show_file(studio, "photo.png", diffused)),
                "%s is taken for artwork", sources[i]);
    }
    studio_close(studio);
}

static void options_overrule_the_guess_and_set_the_threshold(void **state)
{
    uint8_t rgb[32][64][3];
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < sizeof rgb; i++)
        (&rgb[0][0][0])[i] = (uint8_t)(i / 3 % 64 * 4);
    for (int threshold = 25; threshold < 100; threshold += 25) {
        const icekeys_picture_options cut = {sizeof cut, .threshold = threshold};
        assert_drawn(studio, icekeys_draw_pixels(studio.media, NULL, 0, rgb[0][0], 64, 32,
                                                 sizeof rgb[0], &cut));
        assert_int_equal(ink_of(shown_on(studio, 0)).count, 32 * 64 * threshold / 100);
    }

    write_drawing("two.svg",
                  text_of(BACKGROUND DISC "<circle cx='50' cy='50' r='20'/>", "white", "#aaa"),
                  NULL, 0);
    int large =
        ink_of(show_file(studio, "two.svg", (icekeys_picture_options){.threshold = 80})).count;
    int small =
        ink_of(show_file(studio, "two.svg", (icekeys_picture_options){.threshold = 40})).count;
    assert_in_range(100 * small / large, 22, 28);
    assert_true(count_pieces(show_file(studio, "two.svg",
                                       (icekeys_picture_options){.treatment = ICEKEYS_AS_PHOTO})) >
                10);

    memset(rgb, 255, sizeof rgb);
    for (int i = 0; i < 100; i++)
        rgb[5 + i / 10][5 + i % 10][2] = 0;
    assert_drawn(
        studio, icekeys_draw_pixels(studio.media, NULL, 0, rgb[0][0], 64, 32, sizeof rgb[0], NULL));
    assert_int_equal(ink_of(shown_on(studio, 0)).count, 100);
    studio_close(studio);
    assert_fails(
        2, "artwork", "keep one",
        "icekeys --sim icebreaker --keys sb6432:1x1 show two.svg --as artwork --dither ordered");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(a_circle_is_round_on_the_glass),
        cmocka_unit_test(a_circle_is_round_on_a_turned_key_and_across_unlike_keys),
        cmocka_unit_test(any_colours_give_the_same_solid_shape),
        cmocka_unit_test(what_a_shape_encloses_is_cut_out_of_it),
        FOR_EACH_KEY_SIZE(thin_lines_stay_unbroken_at_any_angle),
        cmocka_unit_test(pixel_art_grows_in_whole_blocks_or_stays_as_it_is),
        cmocka_unit_test(margins_continue_the_background_but_not_a_frame),
        cmocka_unit_test(photographs_and_colour_bars_keep_their_dither),
        cmocka_unit_test(options_overrule_the_guess_and_set_the_threshold),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

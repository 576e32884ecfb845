// Tests how labels are fitted, broken, shaped and scrolled, in the built-in fonts and in others.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#define DEJAVU "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"

static void labels_are_centred_by_their_real_width(void **state)
{
    struct studio studio = studio_open(text_of("%s:1x1", (char *)*state));
    for (int i = 0; i < 6; i++) {
        struct picture picture = label_with(studio, (const char *[]){"1", "iW.", "CUT"}[i / 2],
                                            (icekeys_label_options){.font = i % 2 ? DEJAVU : NULL});
        struct ink ink = ink_of(picture);
        require(ink.count > 0 && abs(ink.left + ink.right - picture.width) <= 1,
                "label %d spans %d to %d", i, ink.left, ink.right);
        assert_null(icekeys_media_warning(studio.media));
    }
    studio_close(studio);
}

static void labels_shrink_and_wrap_to_fit(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    struct ink large = ink_of(label(studio, "CUT")), small = ink_of(label(studio, "CUTCUTCUT"));
    require(large.bottom - large.top > small.bottom - small.top, "a short label is no larger");
    assert_int_equal(count_lines(label(studio, "A B")), 1);
    assert_int_equal(count_lines(label(studio, "A\nB\nC")), 3);
    assert_same_picture(label(studio, "CAMERA SEVEN"), label(studio, "CAMERA\nSEVEN"));
    assert_int_equal(ink_of(label(studio, "")).count, 0);
    studio_close(studio);
}

static void what_cannot_fit_ends_in_an_ellipsis_with_a_warning(void **state)
{
    struct studio studio = studio_open("rgb16:1x1");
    struct picture last_line = part_of(label(studio, "CUT\nCUT\nCUT"), 0, 8, 32, 8);
    assert_contains(icekeys_media_warning(studio.media), "ellipsis");
    struct ink line = ink_of(last_line), end = ink_of(part_of(last_line, line.right - 3, 0, 3, 8));
    require(end.top == line.bottom - 1, "the last line does not end in dots");
    studio_close(studio);
}

static void accents_greek_cyrillic_and_unifont_have_their_own_glyphs(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    assert_same_picture(label(studio, "Came\xCC\x81ra"), label(studio, "Caméra"));
    struct picture unknown = label(studio, "\U0010FFFD");
    assert_contains(icekeys_media_warning(studio.media), "U+10FFFD");
    static const char *const letters[] = {"e", "é", "ő", "Ω", "Ж", "語"};
    for (size_t i = 1; i < IK_COUNT(letters); i++) {
        struct picture other = label(studio, letters[i - 1]), letter = label(studio, letters[i]);
        assert_null(icekeys_media_warning(studio.media));
        require(differ(letter, other) && differ(letter, unknown) && ink_of(letter).count > 0,
                "%s has no glyph", letters[i]);
    }
    studio_close(studio);
}

static void symbols_and_emoji_are_centred_and_large(void **state)
{
    static const char *const symbols[] = {"⏵", "▶️", "⏹", "⏺", "⏸", "🔇", "切换"};
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(symbols); i++) {
        struct ink ink = ink_of(label(studio, symbols[i]));
        assert_null(icekeys_media_warning(studio.media));
        require(ink.bottom - ink.top >= 20 && abs(ink.top + ink.bottom - 32) <= 1 &&
                    abs(ink.left + ink.right - 64) <= 1,
                "%s spans %d to %d", symbols[i], ink.top, ink.bottom);
    }
    struct ink stop = ink_of(label(studio, "⏹"));
    assert_int_equal(stop.count, 36 * 25);
    studio_close(studio);
}

// U+202D forces letters to run from left to right, in the order given.
static void hebrew_and_arabic_run_from_the_right_and_join(void **state)
{
    static const char *const fonts[] = {NULL, "/usr/share/fonts/X11/misc/10x20.pcf.gz",
                                        "/usr/share/fonts/opentype/unifont/unifont.otf"};
    struct studio studio = studio_open("sb6432:1x1");
    assert_same_picture(label(studio, "\u05D0\u05D1 (1)"),
                        label(studio, "\xE2\x80\xAD(1) \u05D1\u05D0\xE2\x80\xAC"));
    for (size_t i = 0; i < IK_COUNT(fonts); i++) {
        const icekeys_label_options options = {.font = fonts[i], .type_size = 20};
        assert_same_picture(
            label_with(studio, "\u0645\u064A\u0631", options),
            label_with(studio, "\xE2\x80\xAD\uFEAE\uFEF4\uFEE3\xE2\x80\xAC", options));
    }
    studio_close(studio);
}

static void long_words_break_at_a_seam_or_with_a_warning(void **state)
{
    struct studio studio = studio_open("sd3624:1x1");
    assert_same_picture(label(studio, "1080i59.94"), label(studio, "1080i\n59.94"));
    assert_same_picture(label(studio, "PGM/PVW"), label(studio, "PGM/\nPVW"));
    assert_null(icekeys_media_warning(studio.media));
    label(studio, "Tonmischpultanschluss");
    assert_contains(icekeys_media_warning(studio.media), "inside a word");
    label(studio, "録画開始");
    assert_contains(icekeys_media_warning(studio.media), "ellipsis");
    label_with(studio, "録画", (icekeys_label_options){.title = "A", .has_level = true});
    assert_contains(icekeys_media_warning(studio.media), "legible");
    studio_close(studio);
}

static void a_font_of_eight_bits_gives_all_its_letters(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    assert_same_picture(
        label_with(
            studio, "Łódź",
            (icekeys_label_options){.font = "/usr/share/fonts/X11/misc/6x13-ISO8859-2.pcf.gz"}),
        label_with(studio, "Łódź",
                   (icekeys_label_options){.font = "/usr/share/fonts/X11/misc/6x13.pcf.gz"}));
    studio_close(studio);
}

static void an_outline_font_keeps_its_proportions(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    struct ink ring =
        ink_of(label_with(studio, "○", (icekeys_label_options){.font = DEJAVU, .type_size = 30}));
    assert_in_range(100 * (ring.right - ring.left) / (ring.bottom - ring.top), 136, 152);
    studio_close(studio);
}

static void the_command_draws_the_same_in_any_locale(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    struct picture expected = label(studio, "Été\n100%s");
    studio_close(studio);
    static const char *const calls[][2] = {{"C", "Été"}, {"C.UTF-8", "Été"}, {"C", "\xC9t\xE9"}};
    for (size_t i = 0; i < IK_COUNT(calls); i++) {
        shell_ok("LC_ALL=%s icekeys --sim icebreaker --keys sb6432:1x1 --snapshot panel.png text "
                 "'%s\\n100%%s'",
                 calls[i][0], calls[i][1]);
        assert_same_picture(read_snapshot("panel.png", 64, 32), expected);
    }
}

static void labels_can_be_inverted_or_set_under_an_icon(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    int dark = ink_of(label(studio, "CUT")).count;
    assert_int_equal(
        ink_of(label_with(studio, "CUT", (icekeys_label_options){.invert = true})).count,
        64 * 32 - dark);

    write_file("icon.pam", "P7\nWIDTH 1\nHEIGHT 2\nDEPTH 2\nMAXVAL 255\nENDHDR\n\0\0\0\xFF", 50);
    struct picture both = label_with(studio, "CUT", (icekeys_label_options){.icon = "icon.pam"});
    assert_int_equal(ink_of(part_of(both, 0, 0, 64, 22)).count, 14 * 10);
    require(ink_of(part_of(both, 0, 22, 64, 10)).count > 0, "there is no text under the icon");
    studio_close(studio);
}

static void a_scrolling_label_comes_in_from_the_right_and_ends(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    assert_int_equal(
        ink_of(label_with(studio, "ON", (icekeys_label_options){.scroll = true})).count, 0);
    assert_in_range(play_out(studio), 1000000, 2000000);
    require(view_of(studio.panel, 0).pictures > 30 && ink_of(shown_on(studio, 0)).count > 0,
            "it did not move");
    studio_close(studio);
}

static void bitmap_fonts_work_and_other_files_are_refused(void **state)
{
    static const char bdf[] = "STARTFONT 2.1\nFONT bar\nSIZE 4 75 75\nFONTBOUNDINGBOX 3 4 0 0\n"
                              "STARTPROPERTIES 4\nFONT_ASCENT 4\nFONT_DESCENT 0\nCHARSET_REGISTRY "
                              "\"ISO10646\"\nCHARSET_ENCODING \"1\"\nENDPROPERTIES\n"
                              "CHARS 1\nSTARTCHAR A\nENCODING 65\nSWIDTH 1000 0\nDWIDTH 4 0\nBBX 3 "
                              "4 0 0\nBITMAP\nE0\nE0\nE0\nE0\nENDCHAR\nENDFONT\n";
    write_file("bar.bdf", bdf, strlen(bdf));
    struct studio studio = studio_open("sb6432:1x1");
    struct ink ink = ink_of(label_with(studio, "A", (icekeys_label_options){.font = "bar.bdf"}));
    assert_int_equal(ink.count, (ink.right - ink.left) * (ink.bottom - ink.top));
    assert_int_equal(4 * (ink.right - ink.left), 3 * (ink.bottom - ink.top));
    studio_close(studio);
    write_file("notes.ttf", "notes", 5);
    assert_fails(1, "notes.ttf", "TTF",
                 "icekeys --sim icebreaker --keys sb6432:1x1 text A --font notes.ttf");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(labels_are_centred_by_their_real_width),
        cmocka_unit_test(labels_shrink_and_wrap_to_fit),
        cmocka_unit_test(what_cannot_fit_ends_in_an_ellipsis_with_a_warning),
        cmocka_unit_test(accents_greek_cyrillic_and_unifont_have_their_own_glyphs),
        cmocka_unit_test(symbols_and_emoji_are_centred_and_large),
        cmocka_unit_test(hebrew_and_arabic_run_from_the_right_and_join),
        cmocka_unit_test(long_words_break_at_a_seam_or_with_a_warning),
        cmocka_unit_test(a_font_of_eight_bits_gives_all_its_letters),
        cmocka_unit_test(an_outline_font_keeps_its_proportions),
        cmocka_unit_test(the_command_draws_the_same_in_any_locale),
        cmocka_unit_test(labels_can_be_inverted_or_set_under_an_icon),
        cmocka_unit_test(a_scrolling_label_comes_in_from_the_right_and_ends),
        cmocka_unit_test(bitmap_fonts_work_and_other_files_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

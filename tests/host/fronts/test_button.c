// Tests how a key shows a Companion button's text and bitmap. The test bitmaps imitate those that
// Companion draws.
#include "console/legend.h"
#include "fronts/companion/button.h"
#include "tests/support/scripted_companion.h"
#include "tests/support/studio.h"

enum { WIDTH = 64, HEIGHT = 32, BAR = 14, YELLOW = 0xFFC600, LIGHT = 0xFAFAFA };

static uint8_t bitmap[HEIGHT][WIDTH][3];
static struct console console;

static int open_console(void **state)
{
    console = (struct console){.panel = open_real_time_panel("sb6432:1x1")};
    return console_begin(&console);
}

static int close_console(void **state)
{
    return console_close(&console);
}

static void fill(int left, int top, int width, int height, unsigned color)
{
    for (int y = top; y < top + height; y++)
        for (int x = left; x < left + width; x++)
            memcpy(bitmap[y][x], (uint8_t[]){color >> 16, color >> 8, color}, 3);
}

static void begin(unsigned background)
{
    fill(0, 0, WIDTH, HEIGHT, background);
}

static void write_letters(int count, int left, int top)
{
    for (int i = 0; i < count; i++) {
        fill(left + 7 * i, top, 1, 9, LIGHT);
        fill(left + 7 * i, top + 8, 5, 1, LIGHT);
    }
}

static void add_bar(unsigned color, bool is_pressed)
{
    fill(0, 0, WIDTH, BAR, is_pressed ? color : 0);
    fill(4, 3, 20, 7, is_pressed ? 0 : color);
    fill(0, BAR - 1, WIDTH, 1, color);
}

static icekeys_sim_view shown(const char *text, const char *fields, bool with_bitmap, bool always)
{
    char line[2 * sizeof bitmap];
    int length = sprintf(line, "KEY-STATE %s TEXT=\"%s\"", fields, base64_of(text, strlen(text)));
    if (with_bitmap)
        sprintf(line + length, " BITMAP=\"%s\"", base64_of(bitmap, sizeof bitmap));
    struct message message;
    struct button button = {.text = NULL};
    const icekeys_key_info key = console_key_info(&console, 0);
    message_parse(&message, line);
    assert_true(button_read(&button, &message, &key, always));
    assert_int_equal(button_stage(&button, &console, 0, 0, always), ICEKEYS_OK);
    button_clear(&button);
    commit_and_wait(console.panel);
    return view_of(console.panel, 0);
}

static bool is_labelled(const char *text, const char *fields)
{
    icekeys_sim_view with = shown(text, fields, true, false),
                     without = shown(text, fields, false, false);
    return memcmp(with.dark, without.dark, sizeof with.dark) == 0;
}

// Returns 2 for one solid shape that does not touch the edge.
static int most_edges_in_a_line(const icekeys_sim_view *view)
{
    int most = 0;
    for (int line = 0; line < HEIGHT + WIDTH; line++) {
        int edges = 0, x = line - HEIGHT;
        for (int i = 1; i < (x < 0 ? WIDTH : HEIGHT); i++)
            edges += x < 0 ? view->dark[line][i] != view->dark[line][i - 1]
                           : view->dark[i][x] != view->dark[i - 1][x];
        most = edges > most ? edges : most;
    }
    return most;
}

#define ON_BLACK "COLOR=#000000 TEXTCOLOR=#ffffff"
#define ON_RED "COLOR=#ff0000 TEXTCOLOR=#ffffff"

static void a_label_is_chosen_unless_the_bitmap_has_more(void **state)
{
    begin(0);
    write_letters(4, 18, 3);
    assert_true(is_labelled("CAM 1", ON_BLACK));
    write_letters(2, 24, 18);
    assert_false(is_labelled("CAM 1", ON_BLACK));
    assert_false(is_labelled("Maroon", ON_BLACK));
    write_letters(8, 4, 3);
    assert_true(is_labelled("Transition", ON_BLACK));

    begin(0);
    write_letters(3, 30, 12);
    fill(6, 9, 14, 14, LIGHT);
    assert_false(is_labelled("Play", ON_BLACK));
    // An icon behind the text is left out, because it would make the text unreadable.
    fill(20, 9, 30, 14, 0x8080FF);
    assert_true(is_labelled("Play", ON_BLACK));
}

static void an_icon_is_a_solid_shape_in_its_own_colour(void **state)
{
    begin(0);
    fill(24, 8, 16, 16, 0x0000FF);
    icekeys_sim_view view = shown("", ON_BLACK, true, false);
    assert_color(view.upper_color, 0, 0, 255);
    assert_true(view.dark[0][0] && !view.dark[16][32]);
    assert_int_equal(most_edges_in_a_line(&view), 2);
    assert_false(is_labelled("hidden", "COLOR=#000000 TEXTCOLOR=#000000"));
}

static void a_page_shows_its_name_and_the_arrows_their_words(void **state)
{
    begin(0x0F0F0F);
    write_letters(5, 14, 12);
    assert_false(is_labelled("", "TYPE=PAGENUM COLOR=#000000 TEXTCOLOR=#000000"));
    assert_true(is_labelled("", "TYPE=PAGEUP COLOR=#000000 TEXTCOLOR=#000000"));
}

static void a_name_too_small_to_read_gives_way_to_the_number(void **state)
{
    const char *page = "TYPE=PAGENUM LOCATION=7/1/0 COLOR=#000000 TEXTCOLOR=#000000";
    begin(0x0F0F0F);
    write_letters(9, 1, 12);
    assert_false(is_labelled("", page));
    fill(0, 12, WIDTH, 5, 0x0F0F0F);
    assert_true(is_labelled("", page));
}

static void a_tally_colour_is_not_dithered_with_or_without_the_top_bar(void **state)
{
    for (int variant = 0; variant < 8; variant++) {
        bool always = variant & 1, has_bar = variant & 2, is_pressed = variant & 4;
        begin(is_pressed && !has_bar ? YELLOW : 0xFF0000);
        fill(3, 3, WIDTH - 6, HEIGHT - 6, 0xFF0000);
        fill(26, 17, 12, 10, LIGHT);
        if (has_bar)
            add_bar(YELLOW, is_pressed);
        icekeys_sim_view view = shown("", text_of(ON_RED " PRESSED=%d", is_pressed), true, always);
        assert_color(view.upper_color, 255, 0, 0);
        require(most_edges_in_a_line(&view) == 2 && view.dark[0][0] == is_pressed &&
                    view.dark[20][32] != is_pressed,
                "variant %d", variant);
    }
}

static void a_shaded_icon_leaves_its_tally_plain(void **state)
{
    begin(0xFF0000);
    for (int i = 0; i < 24 * 24; i++)
        fill(20 + i % 24, 4 + i / 24, 1, 1, random_below(1 << 24));
    icekeys_sim_view view = shown("", ON_RED, true, true);
    assert_color(view.upper_color, 255, 0, 0);
    for (int i = 0; i < 16 * HEIGHT; i++)
        assert_int_equal(view.dark[i / 16][i % 16], view.dark[0][0]);
    assert_true(most_edges_in_a_line(&view) > 4);
}

static void margins_have_the_background_of_their_artwork(void **state)
{
    begin(0x00CC00);
    fill(4, 20, 56, 6, 0);
    add_bar(YELLOW, false);
    icekeys_sim_view view = shown("", "COLOR=#00cc00 TEXTCOLOR=#000000", true, true);
    assert_true(view.dark[16][32] && !view.dark[0][32] && !view.dark[31][32]);
}

static void an_empty_place_is_dark(void **state)
{
    for (int variant = 0; variant < 4; variant++) {
        begin(0);
        if (variant & 2)
            add_bar(0x323232, false);
        icekeys_sim_view view = shown("", "COLOR=#000000 TEXTCOLOR=#000000", true, variant & 1);
        assert_color(view.upper_color, 0, 0, 0);
    }
}

static void transparency_is_not_a_tally_and_a_status_sign_is_not_an_icon(void **state)
{
    begin(0);
    write_letters(3, 10, 16);
    icekeys_sim_view view = shown("Cut", ON_RED, true, false);
    assert_color(view.upper_color, 255, 255, 255);
    for (int row = 0; row < 9; row++)
        fill(WIDTH - 7 - row / 2, 2 + row, 1 + row, 1, 0xFF7F00);
    assert_true(is_labelled("Cut", ON_BLACK));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_label_is_chosen_unless_the_bitmap_has_more),
        cmocka_unit_test(an_icon_is_a_solid_shape_in_its_own_colour),
        cmocka_unit_test(a_page_shows_its_name_and_the_arrows_their_words),
        cmocka_unit_test(a_name_too_small_to_read_gives_way_to_the_number),
        cmocka_unit_test(a_tally_colour_is_not_dithered_with_or_without_the_top_bar),
        cmocka_unit_test(a_shaded_icon_leaves_its_tally_plain),
        cmocka_unit_test(margins_have_the_background_of_their_artwork),
        cmocka_unit_test(an_empty_place_is_dark),
        cmocka_unit_test(transparency_is_not_a_tally_and_a_status_sign_is_not_an_icon),
    };
    return cmocka_run_group_tests(tests, open_console, close_console);
}

// Tests how coloured legends appear on the key models.
#include "base/util.h"
#include "console/legend.h"
#include "tests/support/studio.h"

static struct console open_console(const char *family)
{
    struct console console = {.panel = open_real_time_panel(text_of("%s:4x4", family))};
    assert_int_equal(console_begin(&console), ICEKEYS_OK);
    return console;
}

static void stage(struct console *console, int key, const char *text, unsigned background,
                  unsigned ink, bool is_pressed)
{
    const struct legend legend = {text,
                                  {background >> 16, background >> 8, background},
                                  {ink >> 16, ink >> 8, ink},
                                  .is_pressed = is_pressed};
    assert_int_equal(stage_legend(console, key, &legend), ICEKEYS_OK);
}

static int peak_on(struct console *console, int key)
{
    icekeys_sim_view view = view_of(console->panel, key);
    return IK_MAX(view.upper_color[0], IK_MAX(view.upper_color[1], view.upper_color[2]));
}

static bool look_alike(struct console *console, int one, int other)
{
    icekeys_sim_view a = view_of(console->panel, one), b = view_of(console->panel, other);
    return memcmp(a.dark, b.dark, sizeof a.dark) == 0 &&
           memcmp(a.upper_color, b.upper_color, 3) == 0;
}

static void a_label_is_lit_whatever_its_colours(void **state)
{
    struct console console = open_console(*state);
    static const unsigned levels[] = {0, 0x10, 0x33, 0x7F, 0x80, 0xFF};
    for (int round = 0; round < 24; round++) {
        unsigned colors[16][2] = {{0}};
        for (int key = 0; key < 16; key++) {
            while (colors[key][0] == colors[key][1])
                for (int part = 0; part < 6; part++)
                    colors[key][part % 2] =
                        (colors[key][part % 2] << 8 | levels[random_below(6)]) & 0xFFFFFF;
            stage(&console, key, "Go", colors[key][0], colors[key][1], false);
        }
        commit_and_wait(console.panel);
        for (int key = 0; key < 16; key++)
            require(peak_on(&console, key) >= 80, "%06x on %06x is dark", colors[key][1],
                    colors[key][0]);
    }
    assert_int_equal(console_close(&console), ICEKEYS_OK);
}

static void ordinary_buttons_differ(void **state)
{
    // The last two need a blue LED.
    static const unsigned buttons[][2] = {
        {0, 0xFFFFFF},        {0xFF0000, 0xFFFFFF}, {0x00CC00, 0},        {0xFFFFFF, 0},
        {0x333333, 0xFF0000}, {0x333333, 0x00FF00}, {0x000033, 0xFFFFFF}, {0x0000FF, 0xFFFFFF}};
    struct console console = open_console(*state);
    int count = strcmp(*state, "lc24") == 0 ? 6 : 8;
    for (int key = 0; key < count; key++)
        stage(&console, key, "Go", buttons[key][0], buttons[key][1], false);
    commit_and_wait(console.panel);
    for (int one = 0; one < count; one++)
        for (int other = 0; other < one; other++)
            require(!look_alike(&console, one, other), "%d looks like %d", one, other);
    assert_int_equal(console_close(&console), ICEKEYS_OK);
}

static void light_text_stays_light_hidden_text_hidden_and_a_press_shows(void **state)
{
    struct console console = open_console("sb6432");
    stage(&console, 0, "Go", 0x330000, 0xFFFFFF, false);
    stage(&console, 1, "Go", 0x330000, 0xFFFFFF, true);
    stage(&console, 2, "Secret", 0, 0, false);
    stage(&console, 3, "", 0, 0xFFFFFF, false);
    stage(&console, 4, "", 0, 0xFFFFFF, true);
    stage(&console, 5, "Go", 0x333333, 0xFF0000, false);
    commit_and_wait(console.panel);
    assert_true(view_of(console.panel, 0).upper_color[1] >
                view_of(console.panel, 5).upper_color[1] + 30);
    assert_true(view_of(console.panel, 0).dark[0][0]);
    assert_false(view_of(console.panel, 1).dark[0][0]);
    assert_true(look_alike(&console, 2, 3));
    assert_int_equal(peak_on(&console, 3), 0);
    assert_false(look_alike(&console, 3, 4));
    assert_int_equal(console_close(&console), ICEKEYS_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(a_label_is_lit_whatever_its_colours),
        FOR_EACH_FAMILY(ordinary_buttons_differ),
        cmocka_unit_test(light_text_stays_light_hidden_text_hidden_and_a_press_shows),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Colours, brightness, modes and groups, as the key models show them.
#include "tests/support/rig.h"
#include "tests/support/shell.h"
#include "tests/support/sigrok.h"

static icekeys *open_4x4(const char *family, const char *settings)
{
    return open_panel_with((icekeys_options){
        .device = "sim:icebreaker", .keys = text_of("%s:4x4", family), .settings = settings});
}

static size_t count_colours_reached(icekeys *panel, const uint8_t *levels, int level_count)
{
    static uint32_t seen[512];
    size_t count = 0;
    int colours = level_count * level_count * level_count;
    for (int first = 0; first < colours; first += 16) {
        for (int key = 0, n = first; key < 16 && n < colours; key++, n++)
            assert_ok(panel, icekeys_set_color(panel, key, levels[n % level_count],
                                               levels[n / level_count % level_count],
                                               levels[n / level_count / level_count]));
        commit_and_wait(panel);
        for (int key = 0; key < 16; key++) {
            icekeys_sim_view view = view_of(panel, key);
            seen[count] =
                view.upper_color[0] << 16 | view.upper_color[1] << 8 | view.upper_color[2];
            size_t earlier = 0;
            while (seen[earlier] != seen[count])
                earlier++;
            count += earlier == count;
        }
    }
    close_panel(panel);
    return count;
}

static void every_backlight_value_can_be_reached(void **state)
{
    static const uint8_t thirds[] = {0, 85, 170, 255}, quarters[] = {0, 64, 128, 255};
    assert_int_equal(count_colours_reached(open_4x4("sb6432", "colors=64"), thirds, 4), 64);
    assert_int_equal(count_colours_reached(open_4x4("nkk64x32", NULL), quarters, 4), 64);
    assert_int_equal(count_colours_reached(open_4x4("rgb16", NULL), quarters, 4), 27);
    assert_int_equal(count_colours_reached(open_4x4("lc24", NULL), quarters, 4), 7);
}

static void brightness_falls_steadily_and_only_zero_is_dark(void **state)
{
    icekeys *panel = open_4x4(*state, NULL);
    assert_ok(panel, icekeys_set_color(panel, 5, 255, 0, 0));
    int last = 256, steps = 0;
    for (int percent = 100; percent >= 0; percent -= percent > 20 ? 10 : 1) {
        assert_ok(panel, icekeys_set_brightness(panel, percent));
        commit_and_wait(panel);
        icekeys_sim_view red = view_of(panel, 5), white = view_of(panel, 4);
        assert_true(red.upper_color[0] <= last && red.upper_color[1] == 0);
        assert_int_equal(red.upper_color[0] > 0, percent > 0);
        assert_int_equal(white.upper_color[1] > 0, percent > 0);
        steps += percent > 0 && red.upper_color[0] < last;
        last = red.upper_color[0];
    }
    const char *family = *state;
    if (family[0] == 's')
        assert_true(steps > 20);
    else
        assert_int_equal(steps, family[0] == 'n' ? 8 : 2);
    close_panel(panel);
}

static void colours_brightness_and_modes_add_up_across_programs(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sd3624:2");
    static const char *const commands[] = {
        "color 200,100,0 --lower blue --key 1", "brightness 0",       "group 3 --key 1",
        "mode --group 3 --positive off",        "color lime --key 0", "brightness 50",
    };
    for (size_t i = 0; i < IK_COUNT(commands); i++)
        shell_ok("icekeys --keys sd3624:2x1 %s", commands[i]);

    struct ik_sim_view plain = rig_view(rig, 0), split = rig_view(rig, 1);
    assert_color(plain.lower, 0, 129, 0);
    assert_color(split.upper, 100, 50, 0);
    assert_color(split.lower, 0, 0, 129);
    assert_true(split.negative && !plain.negative);
    assert_int_equal(split.pictures, 1);
    rig_stop(rig);
}

static void display_and_backlight_go_off_and_lose_nothing(void **state)
{
    icekeys *panel = open_4x4(*state, NULL);
    struct picture picture = stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_set_mode(panel, 1, ICEKEYS_MODE_DISPLAY, false));
    assert_ok(panel, icekeys_set_mode(panel, 2, ICEKEYS_MODE_BACKLIGHT, false));
    commit_and_wait(panel);
    for (int key = 0; key < 4; key++) {
        assert_int_equal(view_of(panel, key).blanked, key == 1);
        assert_int_equal(view_of(panel, key).upper_color[0], key == 2 ? 0 : 255);
    }

    assert_ok(panel, icekeys_set_mode(panel, ICEKEYS_ALL_KEYS,
                                      ICEKEYS_MODE_DISPLAY | ICEKEYS_MODE_BACKLIGHT, true));
    commit_and_wait(panel);
    assert_true(!view_of(panel, 1).blanked && view_of(panel, 2).upper_color[0] == 255);
    assert_int_equal(view_of(panel, 1).pictures, 1);
    assert_panel_shows(panel, picture);
    close_panel(panel);
}

static void one_command_flashes_a_whole_group(void **state)
{
    icekeys *panel = open_panel_with((icekeys_options){
        .device = "sim:icebreaker", .keys = "sb6432:4x4", .sim_trace = "flash.vcd"});
    for (int key = 0; key < 16; key += 3)
        assert_ok(panel, icekeys_set_group(panel, key, 5));
    commit_and_wait(panel);

    for (int on = 0; on < 2; on++) {
        assert_ok(panel, icekeys_set_group_mode(panel, 5, ICEKEYS_MODE_BACKLIGHT, on));
        commit_and_wait(panel);
        for (int key = 0; key < 16; key++)
            assert_int_equal(view_of(panel, key).upper_color[2], on || key % 3 ? 255 : 0);
    }
    close_panel(panel);
    const char *wire = decode_after_flush("flash.vcd", "sb6432", 1),
               *flash = "43 47 01 45 43 47 01 65 43 ";
    assert_string_equal(wire + strlen(wire) - strlen(flash), flash);
}

static void a_group_keeps_the_modes_in_which_its_keys_differ(void **state)
{
    icekeys *panel = open_4x4("sd3624", NULL);
    assert_ok(panel, icekeys_set_mode(panel, 7, ICEKEYS_MODE_POSITIVE, false));
    commit_and_wait(panel);
    assert_ok(panel, icekeys_set_group_mode(panel, 0, ICEKEYS_MODE_DISPLAY, false));
    commit_and_wait(panel);
    for (int key = 0; key < 16; key++)
        assert_true(view_of(panel, key).blanked && view_of(panel, key).negative == (key == 7));
    close_panel(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_backlight_value_can_be_reached),
        FOR_EACH_FAMILY(brightness_falls_steadily_and_only_zero_is_dark),
        cmocka_unit_test(colours_brightness_and_modes_add_up_across_programs),
        TEST_WITH(display_and_backlight_go_off_and_lose_nothing, "sb6432"),
        TEST_WITH(display_and_backlight_go_off_and_lose_nothing, "sd3624"),
        cmocka_unit_test(one_command_flashes_a_whole_group),
        cmocka_unit_test(a_group_keeps_the_modes_in_which_its_keys_differ),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

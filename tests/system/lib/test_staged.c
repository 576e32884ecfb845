// Reading what is staged, and discarding a batch.
#include "tests/support/rig.h"

static void a_picture_reads_back_however_the_key_is_mounted(void **state)
{
    icekeys_layout *layout = icekeys_layout_new();
    icekeys_layout_add_port(layout, 0, 0, *state, NULL);
    for (int key = 0; key < 4; key++)
        icekeys_layout_add_key(layout, key, 0, 90 * key, NULL);
    icekeys *panel =
        open_panel_with((icekeys_options){.device = "sim:icebreaker", .layout = layout});
    for (int key = 0; key < 4; key++) {
        struct picture staged = stage_random_picture(panel, key);
        struct picture read = blank_picture(staged.width, staged.height);
        assert_ok(panel, icekeys_get_picture(panel, key, read.bits, read.stride));
        for (int i = 0; i < staged.width * staged.height; i++)
            assert_int_equal(is_dark_at(read, i % read.width, i / read.width),
                             is_dark_at(staged, i % read.width, i / read.width));
    }
    close_panel(panel);
    icekeys_layout_free(layout);
}

static void a_discarded_batch_leaves_even_what_another_program_drew(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:2");
    icekeys *panel = rig_open(rig, "sb6432:2x1", NULL);
    struct picture theirs = stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_set_color(panel, 0, 255, 0, 0));
    commit_and_wait(panel);
    close_panel(panel);

    panel = rig_open(rig, "sb6432:2x1", NULL);
    struct picture ours = stage_random_picture(panel, 1);
    assert_ok(panel, icekeys_begin(panel));
    assert_refused(panel, icekeys_begin(panel), ICEKEYS_ERROR_ARGUMENT, "already");
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_set_color(panel, ICEKEYS_ALL_KEYS, 0, 0, 255));
    assert_ok(panel, icekeys_set_brightness(panel, 10));
    assert_ok(panel, icekeys_discard(panel));
    assert_refused(panel, icekeys_discard(panel), ICEKEYS_ERROR_ARGUMENT, "begin");
    commit_and_wait(panel);

    icekeys_light light = {.size = sizeof light};
    assert_ok(panel, icekeys_get_light(panel, 0, &light));
    assert_color(light.upper, 255, 0, 0);
    assert_int_equal(light.brightness, 100);
    close_panel(panel);
    assert_true(rig_shows(rig, 0, theirs) && rig_shows(rig, 1, ours));
    struct ik_sim_view view = rig_view(rig, 0);
    assert_color(view.upper, 255, 0, 0);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(a_picture_reads_back_however_the_key_is_mounted),
        cmocka_unit_test(a_discarded_batch_leaves_even_what_another_program_drew),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

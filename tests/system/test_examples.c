#include "rig.h"
#include "shell.h"

static void meters_move_on_every_key(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:16");
    assert_contains(shell_ok(BUILD "/examples/meters unix:%s 40", rig->socket), "40 frames in");
    for (int key = 0; key < 16; key++)
        require(rig_view(rig, key).pictures >= 3, "key %d stood still", key);
    rig_stop(rig);
}

static void the_menu_follows_presses(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:4");
    rig_press(rig, 1, 100000, 30000);
    rig_press(rig, 3, 200000, 30000);
    assert_string_equal(shell_ok("timeout 60 " BUILD "/examples/menu unix:%s", rig->socket),
                        "Slides\nQuit\n");
    assert_color(rig_view(rig, 1).upper, 0, 255, 0);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(meters_move_on_every_key),
        cmocka_unit_test(the_menu_follows_presses),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

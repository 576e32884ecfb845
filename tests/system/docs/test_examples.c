// Runs the C programs in host/examples on a virtual board.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#include <unistd.h>

static void meters_move_on_every_key(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:16");
    assert_contains(shell_ok(BUILD "/examples/meters unix:%s 40", rig->socket), "40 frames in");
    for (int key = 0; key < 16; key++)
        require(rig_view(rig, key).pictures >= 3, "key %d stood still", key);
    rig_stop(rig);
}

static void wait_until_chosen(struct rig *rig, int key)
{
    for (int tries = 0; memcmp(rig_view(rig, key).upper, "\0\xFF\0", 3) != 0;
         tries++, usleep(20000))
        require(tries < 3000, "key %d never turns green", key);
}

static void the_menu_follows_presses(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:4 --live");
    shell_ok("timeout 60 " BUILD "/examples/menu unix:%s >chosen &", rig->socket);
    wait_until_chosen(rig, 0);
    rig_press(rig, 1, 0, 30000);
    wait_until_chosen(rig, 1);
    rig_press(rig, 3, 0, 30000);
    assert_string_equal(
        shell_ok("timeout 60 sh -c 'until [ -s chosen ]; do sleep 0.1; done'; cat chosen"),
        "Slides\nQuit\n");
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

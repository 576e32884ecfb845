// A head on USB, through the shipped transport.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#define HEAD "head --tile 0 --keys sb6432:16 --tile 5 --keys sb6432:16"

// Its FT232H has the same name as an hx8k's, so only its own answer can tell them apart.
static void a_head_is_told_from_an_hx8k(void **state)
{
    struct rig *rig = rig_alone(HEAD);
    const char *info = shell_ok("icekeys info");
    assert_contains(info, "number 0, on ribbon 0 of head 0");
    assert_contains(info, "number 1, on ribbon 5 of head 0");
    rig_stop(rig);

    rig = rig_alone("hx8k --keys sb6432:1");
    assert_contains(shell_ok("icekeys info"), "Board:     hx8k");
    rig_stop(rig);
}

static void a_lost_head_is_restored_with_all_its_tiles(void **state)
{
    const char *head = "head --tile 0 --keys sb6432:16 --tile 1 --keys sb6432:16";
    struct rig *rig = rig_alone(head);
    icekeys *panel = open_panel("ib0", "sb6432:8x4");
    struct picture before = stage_random_picture(panel, 0);
    commit_and_wait(panel);
    rig_set_contact(rig, 16, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 4, 1);

    stage_random_picture(panel, 4);
    assert_ok(panel, icekeys_commit(panel));
    rig_stop(rig);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    expect_event(panel, ICEKEYS_EVENT_UP, 4, 1);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 1);
    struct picture meanwhile = stage_random_picture(panel, 4);
    assert_refused(panel, icekeys_commit(panel), ICEKEYS_ERROR_LINK, "ib0");

    rig = rig_plugged_in(head, "ib0");
    for (int back = 0; back < 2; back++) {
        icekeys_event event;
        assert_int_equal(icekeys_next_event(panel, &event, 60000), 1);
        assert_int_equal(event.type, ICEKEYS_EVENT_BOARD_BACK);
    }
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    assert_true(rig_shows(rig, 0, before) && rig_shows(rig, 16, meanwhile));
    close_panel(panel);
    rig_stop(rig);
}

// No tile is blamed for a head that is silent.
static void a_stalled_head_is_named(void **state)
{
    struct rig *rig = rig_alone("head --tile 0 --keys sb6432:16");
    icekeys *panel = open_panel("ib0", "sb6432:4x4");
    commit_and_wait(panel);
    rig_fault(rig, IK_SIM_STALL_LINK, 0, 0);
    struct picture picture = stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_commit(panel));
    assert_refused(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK,
                   "board ib0 has stopped answering");
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);

    rig_fault(rig, IK_SIM_FREE_LINK, 0, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    assert_true(rig_shows(rig, 0, picture));
    close_panel(panel);
    rig_stop(rig);
}

static void a_head_without_tiles_says_what_to_check(void **state)
{
    struct rig *rig = rig_alone("head");
    assert_fails(1, "no tile of head ib0 runs", "ribbons", "icekeys info");
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_head_is_told_from_an_hx8k),
        cmocka_unit_test(a_lost_head_is_restored_with_all_its_tiles),
        cmocka_unit_test(a_stalled_head_is_named),
        cmocka_unit_test(a_head_without_tiles_says_what_to_check),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Simulated time passes only while a call blocks, so a clock that stands still proves that none
// did.
#include "tests/support/rig.h"

static void a_commit_that_would_wait_stays_staged(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:1");
    icekeys *panel = rig_open(rig, "sb6432:1x1", NULL);
    uint64_t start_us = icekeys_time_us(panel);
    struct picture last;
    icekeys_status status = ICEKEYS_OK;
    int commits = 0;
    for (; status == ICEKEYS_OK && commits < 100; commits++) {
        assert_ok(panel, icekeys_begin(panel));
        last = stage_random_picture(panel, 0);
        status = icekeys_try_commit(panel);
    }
    assert_int_equal(status, ICEKEYS_ERROR_NOT_READY);
    assert_int_equal(commits, 3);
    assert_int_equal(icekeys_time_us(panel), start_us);
    assert_refused(panel, icekeys_discard(panel), ICEKEYS_ERROR_ARGUMENT, "no batch");

    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    assert_false(rig_shows(rig, 0, last));
    assert_ok(panel, icekeys_try_commit(panel));
    close_panel(panel);
    assert_true(rig_shows(rig, 0, last));
    rig_stop(rig);
}

static void a_commit_does_not_block_once_there_is_room(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker", "nkk64x32:1x1");
    for (int i = 0; i < 2; i++) {
        stage_random_picture(panel, 0);
        assert_ok(panel, icekeys_commit(panel));
    }
    assert_refused(panel, icekeys_wait_for_room(panel, 1), ICEKEYS_ERROR_TIMEOUT, "no room");
    assert_ok(panel, icekeys_wait_for_room(panel, ICEKEYS_NO_TIMEOUT));
    uint64_t start_us = icekeys_time_us(panel);
    stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_commit(panel));
    assert_int_equal(icekeys_time_us(panel), start_us);
    close_panel(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_commit_that_would_wait_stays_staged),
        cmocka_unit_test(a_commit_does_not_block_once_there_is_room),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

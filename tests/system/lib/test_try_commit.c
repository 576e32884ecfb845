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

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_commit_that_would_wait_stays_staged)};
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

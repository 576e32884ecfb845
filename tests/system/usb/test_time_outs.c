// No call may outlast its stated time-out, whatever the kernel and the chip do.
#include "tests/support/rig.h"

#include <poll.h>

// Depending on the seed, a cancelled transfer has ended, is about to end, or is still pending.
static void closing_ends_whenever_it_comes(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys rgb16:1", (const char *)*state));
    usbfs_late_cancels = 0;
    for (unsigned seed = 1; seed <= 12; seed++) {
        usbfs_faults.seed = seed;
        icekeys *panel = open_panel("ib0", "rgb16:1x1");
        for (unsigned frame = 0; frame < seed % 3; frame++) {
            stage_random_picture(panel, 0);
            assert_ok(panel, icekeys_commit(panel));
        }
        assert_ok(panel, icekeys_shut_down(panel));
        poll(NULL, 0, 4 * (int)(seed % 4));
        close_panel(panel);
    }
    require(usbfs_late_cancels > 0, "no cancel came too late");
    rig_stop(rig);
}

static uint64_t began_us;

// An unresponsive chip is not simulated, so all the time is spent in the calls' own waits. The
// extra second allows for a busy machine.
static void assert_within(int stated_ms)
{
    uint64_t now = ik_monotonic_us();
    assert_in_range((now - began_us) / 1000, 0, stated_ms + 1000);
    began_us = now;
}

static void an_unresponsive_chip_holds_no_call_up(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys sb6432:1", (const char *)*state));
    icekeys *panel = open_panel("ib0", "sb6432:1x1");
    usbfs_faults.deaf = true;
    began_us = ik_monotonic_us();
    stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_commit(panel));
    assert_int_equal(icekeys_wait_shown(panel, 50), ICEKEYS_ERROR_TIMEOUT);
    assert_within(50);
    assert_int_equal(icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK);
    assert_within(ICEKEYS_SILENCE_MS);

    // By now the search for the board is stuck in a request.
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    assert_int_equal(icekeys_next_event(panel, &(icekeys_event){0}, 300), 0);
    assert_within(300);
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    assert_within(ICEKEYS_SILENCE_MS);

    assert_int_equal(icekeys_list(NULL, NULL), 1);
    assert_within(ICEKEYS_SILENCE_MS);
    assert_refused(NULL, icekeys_open(&panel, "usb:1.2", NULL), ICEKEYS_ERROR_LINK, "plug it in");
    assert_within(ICEKEYS_SILENCE_MS);
    usbfs_faults.deaf = false;
    rig_stop(rig);
}

// The search opens the chip, and then waits for an answer that a stalled one never gives.
static void closing_cuts_a_search_short(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:1");
    icekeys *panel = open_panel("ib0", "sb6432:1x1");
    rig_fault(rig, IK_SIM_STALL_LINK, 0, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    assert_int_equal(icekeys_next_event(panel, &(icekeys_event){0}, 250), 0);
    began_us = ik_monotonic_us();
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    assert_within(ICEKEYS_SILENCE_MS);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(closing_ends_whenever_it_comes),
        FOR_EACH_LINK(an_unresponsive_chip_holds_no_call_up),
        cmocka_unit_test(closing_cuts_a_search_short),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

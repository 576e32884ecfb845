// Port B of the iCEBreaker's FT2232H: when it is used, and what happens when it cannot be.
#include "tests/support/film.h"
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#define WALL "icebreaker-wall --keys rgb16:128"

static int lanes_of(icekeys *panel)
{
    icekeys_board_info board = {.size = sizeof board};
    assert_ok(panel, icekeys_get_board_info(panel, 0, &board));
    return board.lanes;
}

static void info_says_whether_it_is_used(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys rgb16:1");
    assert_contains(shell_ok("icekeys info"), "7.5 MB/s, on two lanes\n");
    // Linux has its serial driver on port B again.
    assert_string_equal(shell_ok("ls \"$%s\"/sys/*/ | grep detached", USBFS_BUS_VARIABLE),
                        "detached.0\n");
    assert_contains(shell_ok("icekeys --keys rgb16:1x1 --set lanes=1 info"),
                    "3.75 MB/s; the second lane is turned off\n");

    struct ik_error error;
    assert_int_equal(ik_sim_ask(&rig->client, IK_SIM_CLAIM, 1, ICEKEYS_ERROR_IN_USE, &error),
                     ICEKEYS_OK);
    assert_contains(shell_ok("icekeys info"), "the second lane is in use by another program\n");
    assert_int_equal(ik_sim_ask(&rig->client, IK_SIM_RELEASE, 1, ICEKEYS_ERROR_LINK, &error),
                     ICEKEYS_OK);

    rig_fault(rig, IK_SIM_CUT_SECOND_LANE, 0, 0);
    assert_contains(shell_ok("icekeys info"), "the second lane does not reach the FPGA\n");
    shell_ok("icekeys --keys rgb16:1x1 color red");
    rig_stop(rig);
    assert_contains(shell_ok("icekeys --sim hx8k info"), "40 MB/s\n");
}

static void one_lane_takes_over_when_the_other_fails(void **state)
{
    bool stalls = strcmp(*state, "stalled") == 0;
    struct rig *rig = rig_start(WALL);
    icekeys *panel = rig_open(rig, "rgb16:16x8", NULL);
    struct film *film = film_begin(panel);
    film_play_noise(film, 3);
    assert_int_equal(lanes_of(panel), 2);
    rig_fault(rig, stalls ? IK_SIM_STALL_SECOND_LANE : IK_SIM_CUT_SECOND_LANE, 0, 0);
    film_play_noise(film, 6);

    // What the stalled lane still holds is stale by now, and must do no harm.
    assert_ok(panel, icekeys_sleep_until(panel, icekeys_time_us(panel) + 25000));
    rig_fault(rig, IK_SIM_FREE_SECOND_LANE, 0, 0);
    film_play_noise(film, 2);
    film_confirm(film);
    assert_int_equal(lanes_of(panel), 1);
    assert_true(stats_of(panel).recoveries > 0 && stats_of(panel).boards_lost == 0);
    close_panel(panel);
    rig_stop(rig);
}

// The library allows for a little skew between the lanes. More overflows the FIFO, and the library
// then falls back to its credit and one lane for a while.
static void either_lane_may_run_ahead(void **state)
{
    for (int skew_us = 250; skew_us < 3000; skew_us *= 8) {
        struct rig *rig =
            rig_start(strcmp(*state, "first") == 0
                          ? text_of(WALL " --port-b-delay-us %d", skew_us)
                          : text_of(WALL " --usb-delay-us %d --port-b-delay-us 0", skew_us));
        icekeys *panel = rig_open(rig, "rgb16:16x8", NULL);
        struct film *film = film_begin(panel);
        film_play_noise(film, 8);
        film_play(film, 4);
        film_confirm(film);
        assert_int_equal(lanes_of(panel), 2);
        assert_in_range(stats_of(panel).recoveries, 0, skew_us > 250 ? 6 : 0);
        close_panel(panel);
        rig_stop(rig);
    }
}

// The library keeps to one lane after a few faults, so each opening gets only three.
static void damage_on_either_lane_is_repaired(void **state)
{
    struct rig *rig = rig_alone(WALL);
    uint64_t recoveries = 0;
    usbfs_faults.one_in = 4;
    for (usbfs_faults.seed = 1; usbfs_faults.seed <= 8; usbfs_faults.seed++) {
        icekeys *panel = open_panel(NULL, "rgb16:16x8");
        assert_int_equal(lanes_of(panel), 2);
        commit_and_wait(panel);
        uint64_t digest = rig_view(rig, 127).picture_digest;
        struct picture picture = {0};
        for (usbfs_faults.left = 3; usbfs_faults.left > 0;) {
            picture = stage_random_panel_picture(panel);
            digest = add_to_digest(digest, part_of(picture, 15 * 32, 7 * 16, 32, 16));
            assert_ok(panel, icekeys_commit(panel));
        }
        commit_and_wait(panel);
        recoveries += stats_of(panel).recoveries;
        close_panel(panel);
        assert_int_equal(rig_view(rig, 127).picture_digest, digest);
        for (int key = 0; key < 128; key++)
            assert_true(
                rig_shows(rig, key, part_of(picture, key % 16 * 32, key / 16 * 16, 32, 16)));
    }
    assert_true(recoveries >= 8);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(info_says_whether_it_is_used),
        TEST_WITH(one_lane_takes_over_when_the_other_fails, "cut"),
        TEST_WITH(one_lane_takes_over_when_the_other_fails, "stalled"),
        TEST_WITH(either_lane_may_run_ahead, "first"),
        TEST_WITH(either_lane_may_run_ahead, "second"),
        cmocka_unit_test(damage_on_either_lane_is_repaired),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

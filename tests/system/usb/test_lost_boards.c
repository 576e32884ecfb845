// Boards that are unplugged, stalled or reset, and come back, through the shipped transport.
// Argument: a pattern for the tests to run.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#include <unistd.h>

static void lose_and_restore(const char *board_type, const char *family)
{
    char board[64];
    snprintf(board, sizeof board, "%s --keys %s:2", board_type, family);
    unplug_all();
    struct rig *rig = rig_plugged_in(board, "ib0");
    icekeys *panel = open_panel("ib0", text_of("%s:2x1", family));
    bool has_modes = key_info_of(panel, 0).has_id;
    struct picture before = stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_set_color(panel, 0, 255, 0, 0));
    if (has_modes)
        assert_ok(panel, icekeys_set_mode(panel, 1, ICEKEYS_MODE_DISPLAY, false));
    commit_and_wait(panel);
    struct ik_sim_view red = rig_view(rig, 0);
    rig_set_contact(rig, 1, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 1, 0);

    stage_random_picture(panel, 1);
    assert_ok(panel, icekeys_commit(panel));
    rig_stop(rig);
    expect_event(panel, ICEKEYS_EVENT_UP, 1, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    struct picture meanwhile = stage_random_picture(panel, 1);
    assert_refused(panel, icekeys_commit(panel), ICEKEYS_ERROR_LINK, "ib0");
    assert_refused(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK, "ib0");
    if (has_modes)
        assert_refused(panel,
                       icekeys_read_id(panel, 0, &(icekeys_key_id){.size = sizeof(icekeys_key_id)}),
                       ICEKEYS_ERROR_LINK, "ib0");

    rig = rig_plugged_in(board, "ib0");
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    require(rig_shows(rig, 0, before) && rig_shows(rig, 1, meanwhile), "a picture is not restored");
    assert_memory_equal(rig_view(rig, 0).upper, red.upper, 3);
    assert_int_equal(rig_view(rig, 1).blanked, has_modes);
    rig_set_contact(rig, 0, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 0, 0);
    close_panel(panel);
    rig_stop(rig);
}

static void keys_are_restored(void **state)
{
    lose_and_restore("icebreaker", *state);
}

static void keys_are_restored_over_the_fifo_link(void **state)
{
    lose_and_restore("hx8k", "sb6432");
}

static void one_lost_board_does_not_stop_the_other(void **state)
{
    unplug_all();
    struct rig *first = rig_plugged_in("icebreaker --keys sb6432:16", "ib0");
    struct rig *second = rig_plugged_in("icebreaker --keys sb6432:2", "ib1");
    icekeys *panel = open_panel("ib0,ib1", "sb6432:18x1");
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    rig_stop(first);

    struct picture last = {0};
    for (int frame = 0; frame < 10; frame++) {
        last = stage_random_panel_picture(panel);
        assert_ok(panel, icekeys_commit(panel));
    }
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    assert_refused(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK, "ib0");
    require(rig_shows(second, 1, part_of(last, 17 * 64, 0, 64, 32)), "the other board has stopped");
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    rig_stop(second);
}

// Shown commits are normally counted after receiving, but this board never sends anything again.
static void a_loss_detected_by_a_write_ends_the_wait(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:2");
    icekeys *panel = open_panel("ib0", "sb6432:2x1");
    commit_and_wait(panel);
    // The search must not find it again, for that would end the wait too.
    assert_int_equal(unlink(rig->socket), 0);
    usbfs_faults.fatal_length = 200;
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    assert_refused(panel, icekeys_wait_shown(panel, 30000), ICEKEYS_ERROR_LINK, "ib0");
    assert_int_equal(usbfs_faults.fatal_length, 0);
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    rig_stop(rig);
}

static void assert_draws_cleanly(icekeys *panel, struct rig *rig)
{
    struct picture picture = stage_random_picture(panel, 1);
    commit_and_wait(panel);
    assert_true(rig_shows(rig, 1, picture));
    close_panel(panel);
    rig_stop(rig);
}

// The time-outs here are shorter than ICEKEYS_SILENCE_MS, so each call must return before the board
// is lost.
static void calls_on_a_stalled_board_return(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys sb6432:8", (const char *)*state));
    icekeys *panel = open_panel("ib0", "sb6432:8x1");
    commit_and_wait(panel);

    rig_fault(rig, IK_SIM_STALL_LINK, 0, 0);
    struct picture picture = stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_commit(panel));
    assert_int_equal(icekeys_wait_shown(panel, 20), ICEKEYS_ERROR_TIMEOUT);
    assert_int_equal(icekeys_next_event(panel, &(icekeys_event){0}, 20), 0);
    assert_ok(panel, icekeys_sleep_until(panel, icekeys_time_us(panel) + 20000));
    assert_refused(panel,
                   icekeys_read_id(panel, 0, &(icekeys_key_id){.size = sizeof(icekeys_key_id)}),
                   ICEKEYS_ERROR_LINK, "stopped answering");
    assert_refused(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK, "ib0");
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);

    rig_fault(rig, IK_SIM_FREE_LINK, 0, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    assert_true(rig_shows(rig, 0, picture));
    assert_int_equal(stats_of(panel).boards_lost, 1);
    assert_draws_cleanly(panel, rig);
}

// Commits fill every buffer on the way, and the last status comes after the last write.
static void a_stall_in_mid_stream_ends_the_wait_for_room(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys sb6432:8", (const char *)*state));
    icekeys *panel = open_panel("ib0", "sb6432:8x1");
    commit_and_wait(panel);
    rig_fault(rig, IK_SIM_STALL_LINK, 0, 3000000);
    icekeys_status status = ICEKEYS_OK;
    while (status == ICEKEYS_OK) {
        stage_random_panel_picture(panel);
        status = icekeys_commit(panel);
    }
    assert_refused(panel, status, ICEKEYS_ERROR_LINK, "stopped answering");
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    assert_fails(1, "ib0", strcmp(*state, "hx8k") == 0 ? "make flash" : "plug it in again",
                 "icekeys --keys sb6432:8x1 color red");
    rig_stop(rig);
}

static void reset_in_mid_picture(const char *board, const char *family, enum ik_sim_fault_kind how)
{
    struct rig *rig = rig_alone(text_of("%s --keys %s:2", board, family));
    icekeys *panel = open_panel("ib0", text_of("%s:2x1", family));
    assert_ok(panel, icekeys_set_color(panel, 0, 255, 0, 0));
    commit_and_wait(panel);
    struct ik_sim_view red = rig_view(rig, 0);

    rig_fault(rig, how, 0, 20000 + random_below(100000));
    struct picture first = stage_random_picture(panel, 0), second = stage_random_picture(panel, 1);
    assert_ok(panel, icekeys_commit(panel));
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));

    struct ik_sim_view restored = rig_view(rig, 0);
    require(shows(restored.dark, first) && rig_shows(rig, 1, second), "a picture is not restored");
    assert_memory_equal(restored.upper, red.upper, 3);
    rig_fault(rig, IK_SIM_FORGIVE, 0, 0);
    assert_draws_cleanly(panel, rig);
}

static void keys_are_restored_after_a_reset_of_the_fpga(void **state)
{
    reset_in_mid_picture("icebreaker", *state, IK_SIM_RESET_FPGA);
}

static void e3_keys_are_restored_after_a_reset_of(void **state)
{
    reset_in_mid_picture(*state, "sb6432", IK_SIM_RESET_FPGA);
}

// Our FTDI chip drives the flash's pins meanwhile, so the FPGA cannot boot by itself.
static void keys_are_restored_after_the_reset_button(void **state)
{
    reset_in_mid_picture("icebreaker", "sb6432", IK_SIM_PRESS_RESET);
}

static void the_next_program_finds_keys_that_a_reset_left_in_mid_command(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:2");
    icekeys *panel = open_panel("ib0", "sb6432:2x1");
    commit_and_wait(panel);
    rig_fault(rig, IK_SIM_RESET_FPGA, 0, 101000);
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    icekeys_shut_down(panel);
    close_panel(panel);

    panel = open_panel("ib0", "sb6432:2x1");
    struct picture picture = stage_random_picture(panel, 0);
    commit_and_wait(panel);
    assert_true(rig_shows(rig, 0, picture));
    rig_fault(rig, IK_SIM_FORGIVE, 0, 0);
    assert_draws_cleanly(panel, rig);
}

static void another_protocol_is_named(void **state)
{
    struct rig *rig = rig_alone(text_of("%s --keys sb6432:2", (const char *)*state));
    icekeys *panel = NULL;
    usbfs_faults.protocol = 7;
    assert_refused(NULL, icekeys_open(&panel, "ib0", "sb6432:2x1"), ICEKEYS_ERROR_VERSION,
                   "speaks protocol 7, and this library speaks 1");
    assert_int_equal(rig_view(rig, 0).pictures, 0);

    usbfs_faults.protocol = 0;
    panel = open_panel("ib0", "sb6432:2x1");
    usbfs_faults.protocol = 7;
    rig_fault(rig, IK_SIM_RESET_FPGA, 0, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    for (int tries = 0; tries < 600 && !strstr(icekeys_error(panel), "protocol 7"); tries++) {
        assert_int_equal(icekeys_next_event(panel, &(icekeys_event){0}, 100), 0);
        assert_int_equal(icekeys_commit(panel), ICEKEYS_ERROR_LINK);
    }
    assert_contains(icekeys_error(panel), "speaks protocol 7");

    usbfs_faults.protocol = 0;
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    rig_fault(rig, IK_SIM_FORGIVE, 0, 0);
    assert_draws_cleanly(panel, rig);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(keys_are_restored),
        cmocka_unit_test(keys_are_restored_over_the_fifo_link),
        cmocka_unit_test(one_lost_board_does_not_stop_the_other),
        cmocka_unit_test(a_loss_detected_by_a_write_ends_the_wait),
        FOR_EACH_LINK(calls_on_a_stalled_board_return),
        FOR_EACH_LINK(a_stall_in_mid_stream_ends_the_wait_for_room),
        FOR_EACH_FAMILY(keys_are_restored_after_a_reset_of_the_fpga),
        TEST_WITH(e3_keys_are_restored_after_a_reset_of, "hx8k"),
        TEST_WITH(e3_keys_are_restored_after_a_reset_of, "icebreaker-wall"),
        cmocka_unit_test(keys_are_restored_after_the_reset_button),
        cmocka_unit_test(the_next_program_finds_keys_that_a_reset_left_in_mid_command),
        FOR_EACH_LINK(another_protocol_is_named),
    };
    if (argc == 2)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Several virtual boards on one USB bus: the model's limit, and how the library lives within it.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

enum { FRAMES = 10 };

struct figures {
    double frames_a_second, link_bytes_a_frame;
    uint64_t skew_ns;
};

// Every board has 16 keys, and `busy_boards` of them get new pictures on all. The others change
// one.
static struct figures run(int boards, int busy_boards, icekeys_options options)
{
    options.device = text_of("sim:icebreaker:%d", boards);
    options.keys = text_of("sb6432:16x%d", boards);
    icekeys *panel = open_panel_with(options);
    commit_and_wait(panel);
    uint64_t began_us = icekeys_time_us(panel), bytes_before = stats_of(panel).link_bytes;
    struct picture last[16 * 16];
    for (int frame = 0; frame < FRAMES; frame++) {
        for (int key = 0; key < 16 * boards; key += key < 16 * busy_boards ? 1 : 16)
            last[key] = stage_random_picture(panel, key);
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    uint64_t earliest = UINT64_MAX, latest = 0;
    for (int key = 0; key < 16 * boards; key += 16) {
        icekeys_sim_view view = view_of(panel, key);
        assert_true(shows(view.dark, last[key]));
        earliest = IK_MIN(earliest, view.last_picture_ns);
        latest = IK_MAX(latest, view.last_picture_ns);
    }
    const icekeys_stats stats = stats_of(panel);
    assert_int_equal(stats.recoveries, 0);
    const struct figures outcome = {1e6 * FRAMES / (double)(icekeys_time_us(panel) - began_us),
                                    (double)(stats.link_bytes - bytes_before) / FRAMES,
                                    latest - earliest};
    close_panel(panel);
    return outcome;
}

// The pixels of one frame, for each board.
enum { BOARD_BYTES = 16 * 64 * 32 / 8 };

static void sixteen_boards_stay_within_the_bus_and_use_most_of_it(void **state)
{
    const struct figures shared = run(16, 16, (icekeys_options){0});
    assert_in_range(shared.frames_a_second * 16 * BOARD_BYTES, 0.6 * ICEKEYS_USB_BYTES_A_SECOND,
                    ICEKEYS_USB_BYTES_A_SECOND);
    assert_in_range(shared.link_bytes_a_frame, 16 * BOARD_BYTES, 1.25 * 16 * BOARD_BYTES);
    assert_in_range(shared.skew_ns, 0, 250000);
}

static void more_buses_carry_more(void **state)
{
    const struct figures spread = run(15, 15, (icekeys_options){.sim_usb_buses = 5});
    assert_true(spread.frames_a_second * 15 * BOARD_BYTES > ICEKEYS_USB_BYTES_A_SECOND);
}

static void boards_with_little_to_do_send_little(void **state)
{
    const struct figures uneven = run(8, 1, (icekeys_options){0});
    assert_in_range(uneven.link_bytes_a_frame, BOARD_BYTES, 2 * BOARD_BYTES);
    assert_in_range(uneven.skew_ns, 0, 250000);
}

static void a_late_host_causes_no_recoveries(void **state)
{
    for (int boards = 4; boards <= 6; boards += 2)
        run(boards, boards, (icekeys_options){.sim_usb_delay_us = 1000, .sim_usb_jitter_us = 250});
}

static void the_option_is_checked(void **state)
{
    assert_fails(2, "--usb-buses", "16", "icekeys --sim hx8k --usb-buses 17 info");
    assert_fails(2, "only virtual boards", "--sim", "icekeys --usb-buses 2 --keys lc24:1x1 info");
    assert_fails(2, "need the gateware", "--gateware",
                 "icekeys --sim hx8k --usb-buses 2 --keys lc24:1x1 serve");
    icekeys *panel =
        open_panel_with((icekeys_options){.device = "sim:icebreaker:3", .sim_usb_buses = 2});
    for (int board = 0; board < 3; board++) {
        icekeys_board_info info = {.size = sizeof info};
        assert_ok(panel, icekeys_get_board_info(panel, board, &info));
        assert_int_equal(info.usb_bus, 1 + board % 2);
    }
    close_panel(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sixteen_boards_stay_within_the_bus_and_use_most_of_it),
        cmocka_unit_test(more_buses_carry_more),
        cmocka_unit_test(boards_with_little_to_do_send_little),
        cmocka_unit_test(a_late_host_causes_no_recoveries),
        cmocka_unit_test(the_option_is_checked),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// The library sends beyond the board's credit, to keep the rate up when USB is slow to answer (a
// "late host"). That must never overflow the board's FIFO.
#include "tests/support/film.h"
#include "tests/support/shell.h"

static icekeys *open_late(const char *device, const char *keys, const char *settings, int jitter_us)
{
    return open_panel_with((icekeys_options){.device = device,
                                             .keys = keys,
                                             .settings = settings,
                                             .sim_usb_delay_us = 1000,
                                             .sim_usb_jitter_us = jitter_us});
}

static void noise_keeps_its_rate(void **state)
{
    static const struct {
        const char *device, *keys, *settings;
        int frames, least_rate;
    } cases[] = {
        {"sim:icebreaker-wall", "sb6432:16x16", NULL, 4, 108},
        {"sim:icebreaker-wall", "sb6432:16x4", "lanes=1", 6, 215},
        {"sim:icebreaker", "rgb16:4x4", NULL, 90, 4000},
        {"sim:hx8k", "nkk64x32:6x4", "gap=0", 70, 3100},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        icekeys *panel = open_late(cases[i].device, cases[i].keys, cases[i].settings, 0);
        struct film *film = film_begin(panel);
        film_play_noise(film, cases[i].frames);
        film_confirm(film);
        uint64_t first_us = 0, last_us = 0;
        assert_ok(panel, icekeys_get_shown_time(panel, 2, &first_us));
        assert_ok(panel, icekeys_get_shown_time(panel, cases[i].frames, &last_us));
        assert_in_range(1000000 * (uint64_t)(cases[i].frames - 2) / (last_us - first_us),
                        cases[i].least_rate, 5100);
        assert_int_equal(stats_of(panel).recoveries, 0);
        close_panel(panel);
    }
}

// Copies, repeats, colours and slow transfers all keep the board from emptying its FIFO.
static void no_kind_of_work_overflows_the_board(void **state)
{
    static const char *const cases[][2] = {
        {"sb6432:16x10", NULL},
        {"sb6432:16x6", "clock=500k,lanes=1"},
        {"nkk64x32:16x4", "gap=3"},
        {"lc24:16x12", "refresh=20"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        icekeys *panel = open_late("sim:icebreaker-wall", cases[i][0], cases[i][1], 250);
        struct film *film = film_begin(panel);
        for (int round = 0; round < 2; round++) {
            film_play(film, 2);
            for (int key = 0; key < film->keys; key++)
                assert_ok(panel, icekeys_set_color(panel, key, random_below(256), 255, 0));
            film_play_noise(film, 1);
        }
        film_confirm(film);
        assert_int_equal(stats_of(panel).recoveries, 0);
        close_panel(panel);
    }
}

static void only_a_virtual_host_can_be_made_late(void **state)
{
    assert_fails(2, "only a virtual board", "--sim", "icekeys --usb-delay 10 info");
    assert_fails(2, "--usb-jitter", "5000", "icekeys --sim hx8k --usb-jitter 5001 info");
    assert_contains(shell_ok("icekeys --sim icebreaker --usb-delay 5000 --usb-jitter 5000 info"),
                    "two lanes");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(noise_keeps_its_rate),
        cmocka_unit_test(no_kind_of_work_overflows_the_board),
        cmocka_unit_test(only_a_virtual_host_can_be_made_late),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// From a bouncing contact to an event in the application.
#include "tests/support/shell.h"

#include <poll.h>

enum { BOUNCE_US = 20000, MOST_LATENCY_US = 5000 };

static icekeys *open_pressed(const icekeys_sim_press *presses, size_t count, const char *settings)
{
    return open_panel_with((icekeys_options){.device = "sim:icebreaker",
                                             .keys = "sb6432:4x4",
                                             .settings = settings,
                                             .sim_presses = presses,
                                             .sim_press_count = count});
}

static void expect_silence(icekeys *panel, int milliseconds)
{
    icekeys_event event;
    assert_int_equal(icekeys_next_event(panel, &event, milliseconds), 0);
}

// Each key must go down once and up once, each within 5 ms of its contact moving.
static void follow(icekeys *panel, const icekeys_sim_press *presses, int count, bool draw)
{
    int changes[256] = {0};
    uint64_t end_us = presses[count - 1].start_us + presses[count - 1].length_us + 2 * BOUNCE_US;
    while (icekeys_time_us(panel) < end_us) {
        icekeys_event event;
        while (icekeys_next_event(panel, &event, draw ? 0 : 10) > 0) {
            const icekeys_sim_press *press = &presses[event.key];
            uint64_t moved_us = press->start_us + (changes[event.key] ? press->length_us : 0);
            assert_int_equal(event.type,
                             changes[event.key]++ ? ICEKEYS_EVENT_UP : ICEKEYS_EVENT_DOWN);
            assert_int_equal(icekeys_is_down(panel, event.key), event.type == ICEKEYS_EVENT_DOWN);
            assert_in_range(event.time_us, moved_us + 100, icekeys_time_us(panel));
            assert_in_range(icekeys_time_us(panel) - moved_us, 0, MOST_LATENCY_US);
        }
        icekeys_stats stats = stats_of(panel);
        if (draw && stats.commits - stats.commits_shown < 4) {
            stage_random_panel_picture(panel);
            assert_ok(panel, icekeys_commit(panel));
        }
    }
    for (int key = 0; key < count; key++)
        assert_int_equal(changes[key], 2);
}

static void press_all(uint64_t apart_us, bool draw)
{
    icekeys_sim_press presses[16];
    for (int key = 0; key < 16; key++)
        presses[key] = (icekeys_sim_press){key, BOUNCE_US, 20000 + key * apart_us, 30000};
    icekeys *panel = open_pressed(presses, 16, NULL);
    if (draw)
        commit_and_wait(panel);
    follow(panel, presses, 16, draw);
    // The link was full: it carried over nine tenths of what it can after the start-up.
    assert_true(!draw ||
                stats_of(panel).link_bytes > (icekeys_time_us(panel) - 15000) * 3.75 * 0.9);
    close_panel(panel);
}

static void each_press_and_release_is_one_prompt_event(void **state)
{
    press_all(1037, false);
}

static void events_are_as_prompt_while_pictures_saturate_the_link(void **state)
{
    press_all(1037, true);
}

static void all_keys_in_the_same_instant_lose_nothing(void **state)
{
    press_all(0, true);
}

static void a_glitch_under_100_us_is_no_press(void **state)
{
    // At every phase of the scan.
    icekeys_sim_press glitches[129];
    for (int i = 0; i < 128; i++)
        glitches[i] = (icekeys_sim_press){i % 16, 0, 5000 + 129 * (uint64_t)i, 99};
    glitches[128] = (icekeys_sim_press){9, 0, 30000, 300};
    icekeys *panel = open_pressed(glitches, 129, NULL);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 9, 0);
    assert_true(icekeys_time_us(panel) > 30000);
    expect_event(panel, ICEKEYS_EVENT_UP, 9, 0);
    close_panel(panel);
}

static void a_key_held_at_start_up_is_in_the_state(void **state)
{
    icekeys *panel = open_pressed(&(icekeys_sim_press){13, 0, 0, 40000}, 1, NULL);
    for (int key = 0; key < 16; key++)
        assert_int_equal(icekeys_is_down(panel, key), key == 13);
    expect_event(panel, ICEKEYS_EVENT_UP, 13, 0);
    assert_int_equal(icekeys_is_down(panel, 13), 0);
    close_panel(panel);
}

static void the_debounce_time_is_adjustable(void **state)
{
    const icekeys_sim_press long_bounce = {2, 40000, 10000, 60000};
    icekeys *panel = open_pressed(&long_bounce, 1, "debounce=40");
    expect_event(panel, ICEKEYS_EVENT_DOWN, 2, 0);
    expect_silence(panel, 55);
    expect_event(panel, ICEKEYS_EVENT_UP, 2, 0);
    expect_silence(panel, 50);
    close_panel(panel);

    const icekeys_sim_press taps[] = {{2, 1000, 10000, 4000}, {2, 1000, 18000, 4000}};
    panel = open_pressed(taps, 2, "debounce=2");
    for (int i = 0; i < 4; i++)
        expect_event(panel, i % 2 ? ICEKEYS_EVENT_UP : ICEKEYS_EVENT_DOWN, 2, 0);
    close_panel(panel);
}

static void the_descriptor_is_readable_while_events_wait(void **state)
{
    icekeys *panel = open_pressed(&(icekeys_sim_press){4, 0, 10000, 100000000}, 1, NULL);
    struct pollfd waiting = {.fd = icekeys_event_fd(panel), .events = POLLIN};
    assert_int_equal(poll(&waiting, 1, 60000), 1);
    assert_in_range(icekeys_time_us(panel), 10000, 10000 + MOST_LATENCY_US);
    assert_int_equal(poll(&waiting, 1, 0), 1);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 4, 0);
    assert_int_equal(poll(&waiting, 1, 0), 0);
    close_panel(panel);
}

static void an_overflow_is_reported_and_leaves_no_key_stuck(void **state)
{
    // Key 0 is seen to go down, and its release is among the events that are lost.
    static icekeys_sim_press presses[2 + 14 * 45] = {{0, 0, 5000, 10000}, {1, 0, 12000, 100000000}};
    for (int i = 0; i < 14 * 45; i++)
        presses[2 + i] =
            (icekeys_sim_press){2 + i % 14, 0, 10000 + 3200 * (uint64_t)(i / 14), 1600};
    icekeys *panel = open_pressed(presses, IK_COUNT(presses), "debounce=1");
    expect_event(panel, ICEKEYS_EVENT_DOWN, 0, 0);
    assert_ok(panel, icekeys_sleep_until(panel, 160000));

    bool down[16] = {true};
    expect_event(panel, ICEKEYS_EVENT_OVERFLOW, -1, 0);
    for (icekeys_event event; icekeys_next_event(panel, &event, 0) > 0;) {
        assert_int_not_equal(down[event.key], event.type == ICEKEYS_EVENT_DOWN);
        down[event.key] = event.type == ICEKEYS_EVENT_DOWN;
    }
    for (int key = 0; key < 16; key++) {
        assert_int_equal(down[key], key == 1);
        assert_int_equal(icekeys_is_down(panel, key), key == 1);
    }
    close_panel(panel);
}

static void watch_prints_what_press_makes(void **state)
{
    const char *out =
        shell_ok("icekeys --sim icebreaker --keys rgb16t:4x4 --press 5@10+30 "
                 "--press 6@20+0.05 watch --json --for 60 | sed -E 's/[0-9]{3}}/xxx}/'");
    assert_string_equal(out, "{\"key\":5,\"event\":\"down\",\"time_us\":10xxx}\n"
                             "{\"key\":5,\"event\":\"up\",\"time_us\":40xxx}\n");
    assert_fails(2, "not a press", "5@10+50", "icekeys --sim icebreaker --press 5@10 watch");
    assert_fails(2, "no key 4", "has 4",
                 "icekeys --sim icebreaker --keys lc24:2x2 --press 4@1+1 watch");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_press_and_release_is_one_prompt_event),
        cmocka_unit_test(events_are_as_prompt_while_pictures_saturate_the_link),
        cmocka_unit_test(all_keys_in_the_same_instant_lose_nothing),
        cmocka_unit_test(a_glitch_under_100_us_is_no_press),
        cmocka_unit_test(a_key_held_at_start_up_is_in_the_state),
        cmocka_unit_test(the_debounce_time_is_adjustable),
        cmocka_unit_test(the_descriptor_is_readable_while_events_wait),
        cmocka_unit_test(an_overflow_is_reported_and_leaves_no_key_stuck),
        cmocka_unit_test(watch_prints_what_press_makes),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

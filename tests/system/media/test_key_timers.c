// Tests blinking, long presses and sleep on the key models.
#include "tests/support/rig.h"
#include "tests/support/studio.h"

static const uint8_t BLUE[3] = {0, 0, 255};

static struct rig *rig;

static int stop_rig(void **state)
{
    rig_stop(rig);
    return 0;
}

// Uses the behavioural model, which simulates these seconds quickly.
static struct studio open_with_presses(const icekeys_sim_press *presses, size_t count)
{
    rig = rig_start("icebreaker --keys sb6432:2 --behavioural");
    icekeys *panel = rig_open(rig, "sb6432:2x1", NULL);
    for (size_t i = 0; i < count; i++)
        assert_int_equal(icekeys_sim_add_press(panel, &presses[i]), ICEKEYS_OK);
    assert_int_equal(icekeys_set_color(panel, ICEKEYS_ALL_KEYS, 255, 0, 0), ICEKEYS_OK);
    commit_and_wait(panel);
    return (struct studio){panel, icekeys_media_new(panel)};
}

// Returns a letter for each event, and the key's number if it has one.
static const char *run_until(struct studio studio, uint64_t end_ms)
{
    static char said[64];
    said[0] = '\0';
    for (uint64_t now = 0; (now = icekeys_time_us(studio.panel)) < 1000 * end_ms;) {
        icekeys_event event;
        uint64_t next_us = 0;
        while (icekeys_media_next_event(studio.media, &event, 0) > 0)
            snprintf(strchr(said, '\0'), 3, "%c%c", "?du???hsw"[event.type],
                     event.key < 0 ? ' ' : '0' + event.key);
        assert_true(icekeys_media_tick(studio.media, &next_us) >= 0);
        assert_int_equal(icekeys_sleep_until(studio.panel, now + 5000), ICEKEYS_OK);
    }
    assert_int_equal(icekeys_wait_shown(studio.panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_OK);
    return said;
}

static int red_of(struct studio studio, int key)
{
    return view_of(studio.panel, key).upper_color[0];
}

static void keys_on_two_boards_blink_in_step_and_keep_their_colour(void **state)
{
    write_text(
        "two.ini",
        "[board]\nserial=a\n[port 0]\nfamily=sb6432\ngrid=1x1\ncolor=red\n[board]\nserial=b\n[port "
        "0]\nfamily=sb6432\ngrid=1x1\ncolor=red\n");
    struct studio studio;
    const icekeys_options options = {
        .size = sizeof options, .device = "sim:icebreaker", .sim_skip_idle = true};
    assert_int_equal(icekeys_open_file(&studio.panel, "two.ini", &options, false), ICEKEYS_OK);
    studio.media = icekeys_media_new(studio.panel);
    commit_and_wait(studio.panel);
    assert_int_equal(icekeys_set_blink_period(studio.media, 80), ICEKEYS_OK);
    assert_int_equal(icekeys_set_blink(studio.media, (int[]){0}, 1, BLUE), ICEKEYS_OK);
    uint64_t start_ms = icekeys_time_us(studio.panel) / 1000;
    run_until(studio, start_ms + 50);
    assert_int_equal(icekeys_set_blink(studio.media, (int[]){1}, 1, BLUE), ICEKEYS_OK);

    int changes = 0;
    for (int step = 6, last = -1; step <= 26; step++) {
        run_until(studio, start_ms + 10 * (uint64_t)step);
        assert_int_equal(red_of(studio, 0), red_of(studio, 1));
        assert_int_equal(view_of(studio.panel, 0).upper_color[2], 255 - red_of(studio, 0));
        changes += last >= 0 && last != red_of(studio, 0);
        last = red_of(studio, 0);
    }
    assert_in_range(changes, 4, 6);
    assert_int_equal(icekeys_set_blink(studio.media, NULL, 0, NULL), ICEKEYS_OK);
    for (uint64_t end_ms = start_ms + 280; end_ms < start_ms + 360; end_ms += 40) {
        run_until(studio, end_ms);
        assert_int_equal(red_of(studio, 0) + red_of(studio, 1), 510);
    }
    studio_close(studio);
}

static void only_a_long_press_of_a_chosen_key_gives_a_hold(void **state)
{
    const icekeys_sim_press presses[] = {
        {0, 0, 200000, 50000}, {0, 0, 300000, 250000}, {1, 0, 600000, 150000}};
    struct studio studio = open_with_presses(presses, 3);
    assert_int_equal(icekeys_set_hold(studio.media, (int[]){0}, 1, 100), ICEKEYS_OK);
    assert_string_equal(run_until(studio, 390), "d0u0d0");
    assert_string_equal(run_until(studio, 430), "h0");
    assert_string_equal(run_until(studio, 800), "u0d1u1");
    studio_close(studio);
}

static void a_long_press_that_is_read_late_still_gives_its_hold(void **state)
{
    const icekeys_sim_press presses[] = {{0, .start_us = 100000, .length_us = 700000},
                                         {1, .start_us = 900000, .length_us = 200000}};
    struct studio studio = open_with_presses(presses, IK_COUNT(presses));
    assert_int_equal(icekeys_set_hold(studio.media, NULL, 0, 300), ICEKEYS_OK);
    assert_int_equal(icekeys_sleep_until(studio.panel, 1500000), ICEKEYS_OK);
    assert_string_equal(run_until(studio, 2000), "d0h0u0d1u1");
    studio_close(studio);
}

static void sleep_dims_and_swallows_the_waking_press(void **state)
{
    const icekeys_sim_press presses[] = {{1, 0, 400000, 40000}, {1, 0, 480000, 300000}};
    struct studio studio = open_with_presses(presses, 2);
    assert_int_equal(icekeys_set_sleep(studio.media, 150, 20), ICEKEYS_OK);
    assert_string_equal(run_until(studio, 390), "s ");
    assert_in_range(red_of(studio, 0), 40, 60);
    assert_string_equal(run_until(studio, 470), "w ");
    assert_int_equal(red_of(studio, 0), 255);
    // A key that is held is not idle.
    assert_string_equal(run_until(studio, 850), "d1u1");
    studio_close(studio);
}

static void all_are_off_unless_asked_for(void **state)
{
    const icekeys_sim_press press = {0, 0, 200000, 3000000};
    struct studio studio = open_with_presses(&press, 1);
    uint64_t changes = view_of(studio.panel, 0).color_changes, next_us = 0;
    assert_int_equal(icekeys_sleep_until(studio.panel, 3000000), ICEKEYS_OK);
    assert_int_equal(icekeys_media_tick(studio.media, &next_us), 0);
    assert_string_equal(run_until(studio, 3010), "d0");
    assert_int_equal(view_of(studio.panel, 0).color_changes, changes);
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(keys_on_two_boards_blink_in_step_and_keep_their_colour),
        cmocka_unit_test_teardown(only_a_long_press_of_a_chosen_key_gives_a_hold, stop_rig),
        cmocka_unit_test_teardown(a_long_press_that_is_read_late_still_gives_its_hold, stop_rig),
        cmocka_unit_test_teardown(sleep_dims_and_swallows_the_waking_press, stop_rig),
        cmocka_unit_test_teardown(all_are_off_unless_asked_for, stop_rig),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

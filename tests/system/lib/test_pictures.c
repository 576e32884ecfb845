// From the public API, through the gateware, to the key models.
#include "tests/support/pictures.h"

enum { KEYS = 16 };

static icekeys *open_4x4(const char *family)
{
    return open_panel("sim:icebreaker", text_of("%s:4x4", family));
}

static void all_keys_get_their_own_picture_at_once_at_the_top_clock(void **state)
{
    const char *family = *state;
    uint32_t top_hz = family[1] == 'b' ? 2000000 : family[0] == 'n' ? 8000000 : 4000000;
    icekeys *panel = open_4x4(family);
    struct picture picture = stage_random_panel_picture(panel);
    commit_and_wait(panel);

    assert_panel_shows(panel, picture);
    for (int key = 0; key < KEYS; key++) {
        icekeys_sim_view view = view_of(panel, key);
        assert_int_equal(view.pictures, 1);
        assert_int_equal(view.last_picture_ns, view_of(panel, 0).last_picture_ns);
        assert_int_equal(view.clock_hz, top_hz);
    }
    close_panel(panel);
}

static void colours_reach_their_keys_and_the_rest_are_white(void **state)
{
    icekeys *panel = open_4x4(*state);
    assert_ok(panel, icekeys_set_color(panel, 3, 255, 0, 0));
    commit_and_wait(panel);
    assert_ok(panel, icekeys_set_color(panel, 12, 0, 250, 10));
    commit_and_wait(panel);

    // NKK keys run at two thirds, and the nearest that an LC24 has to white is orange.
    int full = strcmp(*state, "nkk64x32") == 0 ? 170 : 255;
    bool has_blue = strcmp(*state, "lc24") != 0;
    for (int key = 0; key < KEYS; key++) {
        icekeys_sim_view view = view_of(panel, key);
        if (key == 3)
            assert_color(view.upper_color, full, 0, 0);
        else if (key == 12)
            assert_true(view.upper_color[0] == 0 && view.upper_color[1] >= full - 5);
        else
            assert_color(view.upper_color, full, has_blue ? full : 170, has_blue ? full : 0);
        assert_int_equal(view.pictures, 1);
    }
    close_panel(panel);
}

// The digest covers every picture that a key has shown, so one torn or stray picture spoils it.
static void random_commits_arrive_whole_on_the_right_keys(void **state)
{
    icekeys *panel = open_4x4(*state);
    uint64_t digests[KEYS];
    for (int key = 0; key < KEYS; key++)
        digests[key] = DIGEST_OF_NOTHING;

    int commits = strcmp(*state, "nkk64x32") == 0 ? 12 : 120, overlaps = 0;
    for (int commit = 0; commit < commits; commit++) {
        uint32_t share = 1 + random_below(KEYS);
        for (int key = 0; key < KEYS; key++) {
            if (random_below(KEYS) < share)
                digests[key] = add_to_digest(digests[key], stage_random_picture(panel, key));
            if (random_below(40) == 0)
                assert_ok(panel, icekeys_set_color(panel, key, random_below(256), 200, 0));
        }
        overlaps += stats_of(panel).commits_shown < stats_of(panel).commits;
        assert_ok(panel, icekeys_commit(panel));
        if (random_below(4) == 0)
            assert_ok(panel,
                      icekeys_sleep_until(panel, icekeys_time_us(panel) + random_below(900)));
    }
    commit_and_wait(panel);

    assert_true(overlaps > commits / 2);
    for (int key = 0; key < KEYS; key++)
        assert_int_equal(view_of(panel, key).picture_digest, digests[key]);
    assert_int_equal(stats_of(panel).recoveries, 0);
    close_panel(panel);
}

static void one_key_costs_one_keys_bytes(void **state)
{
    icekeys *panel = open_4x4("sb6432");
    struct picture whole = stage_random_panel_picture(panel);
    commit_and_wait(panel);

    assert_ok(panel, icekeys_set_panel_picture(panel, whole.bits, whole.stride));
    commit_and_wait(panel);
    assert_int_equal(stats_of(panel).commits, 1);

    uint64_t before = stats_of(panel).link_bytes;
    for (int i = 0; i < 64 * 32; i++)
        set_dark_at(whole, 64 + i % 64, 32 + i / 64, random_below(2));
    assert_ok(panel, icekeys_set_panel_picture(panel, whole.bits, whole.stride));
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);
    assert_int_equal(stats_of(panel).key_pictures, KEYS + 1);
    // The rest is the polls that wait for it.
    assert_in_range(stats_of(panel).link_bytes - before, 256, 2 * 256 + 128);
    close_panel(panel);
}

static void the_same_picture_goes_to_all_keys_of_any_grid(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker", "LC24:5X3");
    struct picture picture = stage_random_picture(panel, ICEKEYS_ALL_KEYS);
    commit_and_wait(panel);
    for (int key = 0; key < 15; key++) {
        icekeys_sim_view view = view_of(panel, key);
        assert_true(shows(view.dark, picture));
    }
    assert_int_equal(key_info_of(panel, 7).x, 2 * 36);
    assert_int_equal(key_info_of(panel, 7).y, 24);
    close_panel(panel);
}

static uint64_t time_of_a_short_run(void)
{
    icekeys *panel = open_4x4("rgb16");
    for (int frame = 0; frame < 30; frame++) {
        stage_random_panel_picture(panel);
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    uint64_t time = view_of(panel, 0).last_picture_ns;
    close_panel(panel);
    return time;
}

static void simulated_time_is_repeatable(void **state)
{
    assert_int_equal(time_of_a_short_run(), time_of_a_short_run());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(all_keys_get_their_own_picture_at_once_at_the_top_clock),
        FOR_EACH_FAMILY(colours_reach_their_keys_and_the_rest_are_white),
        FOR_EACH_FAMILY(random_commits_arrive_whole_on_the_right_keys),
        cmocka_unit_test(one_key_costs_one_keys_bytes),
        cmocka_unit_test(the_same_picture_goes_to_all_keys_of_any_grid),
        cmocka_unit_test(simulated_time_is_repeatable),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// A wall's chains at each rate, on the worst wiring that the manual allows for it.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

static icekeys *open_wall(const char *keys, const char *settings)
{
    return open_panel_with(
        (icekeys_options){.device = "sim:icebreaker-wall", .keys = keys, .settings = settings});
}

static void draw_and_check(icekeys *panel)
{
    struct picture picture = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, picture);
}

static void pictures_arrive_and_the_key_clock_follows(void **state)
{
    static const struct {
        const char *keys, *settings;
        uint32_t clock_hz;
    } cases[] = {
        {"rgb16:16x9", "shift=24M", 2181818},
        {"lc24:16x1", "shift=12M,edge=falling", 2000000},
        {"rgb16:16x16", "shift=6MHz", 333333},
        {"nkk64x32:16x2", "shift=24M,gap=0", 4000000},
        {"nkk64x32:16x1", "shift=6M,gap=0", 1000000},
        {"sb6432:16x1", "shift=12M", 2000000},
        {"sd3624:16x2", "shift=12M,clock=1M", 1000000},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        icekeys *panel = open_wall(cases[i].keys, cases[i].settings);
        draw_and_check(panel);
        assert_int_equal(view_of(panel, 0).clock_hz, cases[i].clock_hz);
        close_panel(panel);
    }
}

static void a_full_wall_outruns_the_glass_at_12_mhz(void **state)
{
    icekeys *panel = open_wall("sb6432:16x16", "shift=12M");
    commit_and_wait(panel);
    uint64_t times[2];
    for (int frame = 0; frame < 2; frame++) {
        stage_random_picture(panel, 255 - frame);
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    for (int frame = 0; frame < 2; frame++)
        assert_ok(panel, icekeys_get_shown_time(panel, 2 + frame, &times[frame]));
    assert_in_range(1000000 / (times[1] - times[0]), 280, 350);

    icekeys_key_id id = {.size = sizeof id};
    assert_ok(panel, icekeys_read_id(panel, 255, &id));
    assert_string_equal(id.serial, "SN040305348");
    close_panel(panel);
}

static void the_rate_changes_from_one_program_to_the_next(void **state)
{
    static const char *const settings[] = {"shift=6M", NULL, "shift=24M", "shift=6M", "shift=12M"};
    struct rig *rig = rig_start("icebreaker-wall --keys rgb16:40");
    for (size_t i = 0; i < IK_COUNT(settings); i++) {
        icekeys *panel = rig_open(rig, "rgb16:10x4", settings[i]);
        draw_and_check(panel);
        close_panel(panel);
    }
    rig_stop(rig);
}

static void a_breadboard_does_not_take_the_full_rate(void **state)
{
    struct rig *rig = rig_start("icebreaker-wall --wiring breadboard --keys nkk64x32:1");
    assert_fails(1, "SN74AHCT595", "must be",
                 text_of("icekeys --device unix:%s --keys nkk64x32:1x1 color red", rig->socket));
    rig_fault(rig, IK_SIM_FORGIVE, 0, 0);
    rig_stop(rig);
}

// These are the limits that docs/timing.md works out.
static void a_circuit_board_at_its_worst_needs_24_mhz_and_for_a_cascade_12(void **state)
{
    static const struct {
        const char *shift;
        int rows;
        bool fails;
    } cases[] = {{"48M", 1, true}, {"24M", 8, false}, {"24M", 9, true}, {"12M", 16, false}};
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct rig *rig = rig_start(
            text_of("icebreaker-wall --wiring worst-board --keys rgb16:%d", 16 * cases[i].rows));
        struct outcome outcome =
            shell("icekeys --device unix:%s --keys rgb16:16x%d --set shift=%s color red",
                  rig->socket, cases[i].rows, cases[i].shift);
        require(outcome.status == cases[i].fails, "%s: %s", cases[i].shift, outcome.err);
        if (cases[i].fails) {
            assert_contains(outcome.err, "SN74AHCT595");
            rig_fault(rig, IK_SIM_FORGIVE, 0, 0);
        }
        rig_stop(rig);
    }
}

static void other_rates_and_boards_are_refused(void **state)
{
    assert_fails(2, "shift=10M", "48M, 24M, 12M or 6M",
                 "icekeys --sim icebreaker-wall --keys lc24:1x1 --set shift=10M info");
    assert_fails(1, "no chains", "leave", "icekeys --sim hx8k --keys lc24:1x1 --set shift=6M info");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pictures_arrive_and_the_key_clock_follows),
        cmocka_unit_test(a_full_wall_outruns_the_glass_at_12_mhz),
        cmocka_unit_test(the_rate_changes_from_one_program_to_the_next),
        cmocka_unit_test(a_breadboard_does_not_take_the_full_rate),
        cmocka_unit_test(a_circuit_board_at_its_worst_needs_24_mhz_and_for_a_cascade_12),
        cmocka_unit_test(other_rates_and_boards_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

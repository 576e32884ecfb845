// The promises of icekeys.h about wrong calls, time-outs and structs that grow.
#include "tests/support/shell.h"

static void wrong_calls_are_refused_and_change_nothing(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker", "sb6432:2x2");
    commit_and_wait(panel);
    struct picture picture = random_picture(128, 64);
    const icekeys_status wrong = ICEKEYS_ERROR_ARGUMENT;

    assert_refused(panel, icekeys_set_picture(panel, 4, picture.bits, 8), wrong, "from 0 to 3");
    assert_refused(panel, icekeys_set_color(panel, -2, 1, 2, 3), wrong, "no key -2");
    assert_refused(panel, icekeys_set_picture(panel, 0, NULL, 8), wrong, "NULL");
    assert_refused(panel, icekeys_set_picture(panel, 0, picture.bits, 7), wrong, "needs 8");
    assert_refused(panel, icekeys_set_panel_picture(panel, picture.bits, 8), wrong, "needs 16");
    assert_refused(panel, icekeys_get_info(panel, &(icekeys_info){0}), wrong, "size");
    assert_refused(NULL, icekeys_commit(NULL), wrong, "the panel is NULL");

    commit_and_wait(panel);
    assert_int_equal(stats_of(panel).commits, 1);
    assert_panel_shows(panel, blank_picture(128, 64));
    close_panel(panel);
    close_panel(NULL);
}

static void a_time_out_loses_nothing(void **state)
{
    icekeys *panel = open_panel("sim:icebreaker", "sb6432:1x1");
    struct picture picture = stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));

    assert_int_equal(icekeys_wait_shown(panel, 0), ICEKEYS_ERROR_TIMEOUT);
    uint64_t began = icekeys_time_us(panel);
    assert_refused(panel, icekeys_wait_shown(panel, 3), ICEKEYS_ERROR_TIMEOUT, "after 3 ms");
    assert_in_range(icekeys_time_us(panel) - began, 3000, 3125);
    assert_ok(panel, icekeys_wait_shown(panel, 100));
    assert_panel_shows(panel, picture);
    close_panel(panel);
}

static void structs_of_other_releases_work(void **state)
{
    struct {
        icekeys_options known;
        int from_a_later_release;
    } later = {{.size = sizeof later, .device = "sim:icebreaker", .keys = "rgb16:3x1"}, 1};
    icekeys *panel = NULL;
    assert_refused(NULL, icekeys_open_with(&panel, &later.known), ICEKEYS_ERROR_NOT_SUPPORTED,
                   "newer than this libicekeys");
    assert_null(panel);
    later.from_a_later_release = 0;
    assert_ok(NULL, icekeys_open_with(&panel, &later.known));

    icekeys_info earlier = {.size = offsetof(icekeys_info, width), .width = -7};
    assert_ok(panel, icekeys_get_info(panel, &earlier));
    assert_int_equal(earlier.keys, 3);
    assert_int_equal(earlier.width, -7);
    close_panel(panel);
}

static void the_example_runs(void **state)
{
    const char *out = shell_ok("'" BUILD "/examples/hello' sim:icebreaker");
    assert_contains(out, "orange frame");
}

static void the_library_needs_only_libftdi_and_exports_only_its_api(void **state)
{
    const char *others = shell_ok("readelf -d '" BUILD "/libicekeys.so' | "
                                  "awk '/NEEDED/ && !/libftdi1|libusb-1|libc.so|ld-linux/'");
    assert_string_equal(others, "");
    const char *exported = shell_ok("nm -D --defined-only -j '" BUILD "/libicekeys.so' | "
                                    "cut -c 1-8 | sort -u");
    assert_string_equal(exported, "icekeys_\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(wrong_calls_are_refused_and_change_nothing),
        cmocka_unit_test(a_time_out_loses_nothing),
        cmocka_unit_test(structs_of_other_releases_work),
        cmocka_unit_test(the_example_runs),
        cmocka_unit_test(the_library_needs_only_libftdi_and_exports_only_its_api),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

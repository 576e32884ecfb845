// What keys are sent first, and the settings that make a first try safer.
#include "tests/support/rig.h"
#include "tests/support/shell.h"
#include "tests/support/sigrok.h"

static void a_virtual_board_starts_as_one_on_usb_does(void **state)
{
    const char *family = *state;
    struct rig *rig = rig_alone(text_of("icebreaker --keys=%s:1 --trace=usb.vcd", family));
    shell_ok("icekeys --keys %s:1x1 color red", family);
    rig_stop(rig);
    char *on_usb = strdup(decode_trace("usb.vcd", family, 0));

    shell_ok("icekeys --sim icebreaker --keys %s:1x1 --trace sim.vcd color red", family);
    assert_true(strlen(on_usb) > 200);
    assert_string_equal(decode_trace("sim.vcd", family, 0), on_usb);
    free(on_usb);
}

static void the_flush_can_be_switched_off(void **state)
{
    const char *script = "printf 'color red\\nresync\\nsleep 25\\n' | icekeys --sim icebreaker "
                         "--keys sb6432:1x1 --trace wire.vcd --set refresh=20";
    shell_ok("%s pipe", script);
    assert_contains(decode_after_flush("wire.vcd", "sb6432", 0), "FF FF FF 43 ");

    shell_ok("%s,flush=no pipe", script);
    const char *wire = decode_trace("wire.vcd", "sb6432", 0);
    assert_null(strstr(wire, "FF FF"));
    int pictures = 0;
    for (; (wire = strstr(wire, "47 7F FF ")); wire++)
        pictures++;
    assert_in_range(pictures, 3, 4);
}

static void a_stored_clock_that_is_too_slow_for_legacy_mode_is_raised(void **state)
{
    const char file[] = "[port 0]\nfamily = SD3624-Legacy\n"
                        "grid = 1x1\nclock = 50k\n";
    write_file("legacy.panel", file, strlen(file));
    struct outcome outcome = shell("icekeys --sim icebreaker --panel legacy.panel color red");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "set clock=128k or more");
}

// The virtual keys end the command with an error if a rule is broken.
static void no_setting_at_its_limit_breaks_a_datasheet(void **state)
{
    static const char *const cases[][2] = {
        {"sb6432", "clock=60k,write=bytes,colors=64"},
        {"sb6432", "clock=2M,enhanced=no,write=bytes,flush=no,refresh=20"},
        {"sd3624", "clock=128k,edge=both,write=bytes"},
        {"sd3624", "clock=4M,edge=both,colors=64"},
        {"sd3624-legacy", "clock=128k,contrast=25"},
        {"rgb16", "clock=50k,contrast=100"},
        {"rgb16", "clock=3.9M,contrast=100"},
        {"lc24", "clock=3.3M,contrast=25,refresh=20"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++)
        shell_ok("icekeys --sim icebreaker --keys %s:1x1 --set %s color 3,200,9", cases[i][0],
                 cases[i][1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(a_virtual_board_starts_as_one_on_usb_does),
        cmocka_unit_test(the_flush_can_be_switched_off),
        cmocka_unit_test(a_stored_clock_that_is_too_slow_for_legacy_mode_is_raised),
        cmocka_unit_test(no_setting_at_its_limit_breaks_a_datasheet),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

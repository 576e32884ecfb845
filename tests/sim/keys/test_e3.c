// Tests the models of the E3 SB6432 and SD3624.
#include "tests/support/probe.h"

static struct probe *send_to(const char *family, const char *bytes)
{
    struct probe *probe = probe_start(family, (struct key_options){0});
    probe_send(probe, bytes);
    return probe;
}

static void shows_a_picture_when_the_sequence_ends(void **state)
{
    // The datasheet's table puts 0x1FC at the top left.
    struct probe *probe = send_to("sb6432", "40 01 0F 0C 01");
    assert_int_equal(probe->key->pictures, 0);
    probe_send(probe, "43");
    assert_accepted(probe);
    struct picture corner = blank_picture(64, 32);
    set_dark_at(corner, 0, 0, true);
    assert_true(shows(probe->key->display.dark, corner));

    probe = send_to("sb6432", "47 7F FF 00*254 01 00 43");
    assert_accepted(probe);
    assert_true(shows(probe->key->display.dark, corner));
}

static void takes_both_kinds_of_colour(void **state)
{
    struct probe *probe = send_to(*state, "42 7F 40 00 43");
    assert_color(probe->key->display.upper, 255, 129, 0);
    probe_wait(probe, US(50));
    probe_send(probe, "41 38 43");
    assert_color(probe->key->display.lower, 255, 171, 0);
    assert_accepted(probe);
}

static void rejects_a_short_pause(void **state)
{
    struct probe *probe = send_to(*state, "43");
    probe_wait(probe, US(49));
    probe_send(probe, "43");
    assert_rejected(probe, "the pause after a command");

    probe = send_to(*state, "47 01 E0");
    probe_wait(probe, US(1));
    probe_send(probe, "43");
    assert_rejected(probe, "must be 2000.0 ns");
}

static void rejects_a_command_during_power_up(void **state)
{
    struct probe *probe = probe_start(*state, (struct key_options){0});
    probe->now = MS(4);
    probe_send(probe, "43");
    assert_rejected(probe, "the power-up wait");
}

static void rejects_a_stopped_clock(void **state)
{
    struct probe *probe = send_to(*state, "42");
    probe_wait(probe, MS(1));
    assert_accepted(probe);
    probe_bit(probe, false);
    probe_wait(probe, US(17));
    assert_rejected(probe, "the clock stopped within a byte");

    probe = send_to(*state, "");
    key_drive(probe->key, probe->now, (struct key_pins){false, true, true});
    probe_wait(probe, US(17));
    assert_rejected(probe, "the clock rests low");
}

static void rejects_what_the_datasheets_forbid(void **state)
{
    static const char *const cases[][3] = {
        {"sb6432", "FF 47", "permanent clock"},
        {"sb6432", "FF*256", "left idle under a running clock"},
        {"sb6432", "48", "0x48 is not a command"},
        {"sb6432", "05", "0x05 is not a command"},
        {"sb6432", "47 01 F0", "reserved bit 4"},
        {"sb6432", "47 7F FE", "not 0xFF"},
        {"sb6432", "47 02 20", "undefined bits"},
        {"sb6432", "40 00 00 43", "ended before its address"},
        {"sb6432", "40 02", "out of range in an address"},
        {"sb6432", "40 00 00 00 10", "wider than a nibble"},
        {"sb6432", "40 01 0F 0F 00 00", "beyond the display memory"},
        {"sb6432", "41 40", "wider than six bits"},
        {"sb6432", "42 7F 09 00", "not calibrated"},
        {"sd3624", "40 00 00 04 01", "dummy nibble"},
        {"sd3624", "40 01 02 00 00", "beyond the display memory"},
        {"sd3624", "47 02", "0x47 0x02 is not a command"},
        {"sd3624", "48 00*8 01", "third segment"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct probe *probe = send_to(cases[i][0], cases[i][1]);
        assert_rejected(probe, cases[i][2]);
    }

    struct probe *probe = probe_start("sb6432", (struct key_options){.basic_set = true});
    probe_send(probe, "47");
    assert_rejected(probe, "no enhanced commands");
}

#define FOR_BOTH(test) TEST_WITH(test, "sb6432"), TEST_WITH(test, "sd3624")

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shows_a_picture_when_the_sequence_ends),
        FOR_BOTH(takes_both_kinds_of_colour),
        FOR_BOTH(rejects_a_short_pause),
        FOR_BOTH(rejects_a_command_during_power_up),
        FOR_BOTH(rejects_a_stopped_clock),
        cmocka_unit_test(rejects_what_the_datasheets_forbid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// Tests the model of NKK's 64 x 32 keys.
#include "tests/support/probe.h"

static struct probe *send_bytes(const char *bytes)
{
    struct probe *probe = probe_start("nkk64x32", (struct key_options){.pause = MS(16)});
    probe_send(probe, bytes);
    return probe;
}

static void powers_up_dark_and_resets_to_that(void **state)
{
    struct probe *probe = send_bytes("");
    assert_true(probe->key->display.blanked);
    assert_color(probe->key->display.upper, 0, 0, 0);

    // The datasheet's eighth byte holds the top left pixel, in D0.
    probe_send(probe, "FF 41 FF 40 E7 55 00*7 01 00*248");
    struct picture corner = blank_picture(64, 32);
    set_dark_at(corner, 0, 0, true);
    assert_true(shows(probe->key->display.dark, corner) && !probe->key->display.blanked);
    assert_color(probe->key->display.upper, 255, 127, 63);

    probe_wait(probe, MS(16));
    probe_send(probe, "5E 03");
    assert_true(probe->key->display.blanked);
    assert_color(probe->key->display.upper, 0, 0, 0);
    assert_accepted(probe);
}

static void rejects_a_short_pause(void **state)
{
    struct probe *probe = send_bytes("55 00*256");
    probe_wait(probe, US(15999));
    probe_send(probe, "40 FF");
    assert_rejected(probe, "the pause after a picture");
}

static void forgets_half_a_command_when_deselected(void **state)
{
    struct probe *probe = send_bytes("55 FF*100");
    probe_bit(probe, true);
    probe_select(probe, false);
    probe_send(probe, "12 34");
    probe_select(probe, true);
    probe_send(probe, "41 FF 40 C3");
    assert_int_equal(probe->key->pictures, 0);
    assert_color(probe->key->display.upper, 255, 0, 0);
    assert_accepted(probe);
}

static void rejects_select_too_close_to_the_clock(void **state)
{
    struct probe *probe = send_bytes("");
    probe->lead = NS(9);
    probe_bit(probe, true);
    assert_rejected(probe, "select setup");

    probe = send_bytes("");
    probe->tail = NS(9);
    probe_bit(probe, true);
    probe_select(probe, false);
    assert_rejected(probe, "select hold");

    probe = send_bytes("");
    key_drive(probe->key, probe->now + US(1), (struct key_pins){false, true, false});
    key_drive(probe->key, probe->now + US(2), (struct key_pins){false, true, true});
    assert_rejected(probe, "while the clock was low");
}

static void rejects_irregular_commands(void **state)
{
    static const char *const cases[][2] = {
        {"42", "0x42 is not a command"},
        {"40 FC", "colour 0xFC must have"},
        {"41 E0", "brightness 0xE0 must have"},
        {"5E 00", "not 0x03"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct probe *probe = send_bytes(cases[i][0]);
        assert_rejected(probe, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(powers_up_dark_and_resets_to_that),
        cmocka_unit_test(rejects_a_short_pause),
        cmocka_unit_test(forgets_half_a_command_when_deselected),
        cmocka_unit_test(rejects_select_too_close_to_the_clock),
        cmocka_unit_test(rejects_irregular_commands),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

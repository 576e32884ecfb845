// Tests the models of the ScreenKeys RGB16 and LC24.
#include "tests/support/probe.h"

#define RGB16_START "00e EE 88 AAe 00e EF 02 05 AAe "
#define LC24_START "00e EE 88 AAe 00e EF 07 00 AAe "

static struct probe *send_to(const char *family, const char *bytes)
{
    struct probe *probe = probe_start(family, (struct key_options){0});
    probe_send(probe, bytes);
    return probe;
}

static void shows_pixels_and_colours(void **state)
{
    struct probe *probe = send_to("rgb16", RGB16_START "00e 80 01 00*63 AAe 00e ED 11 AAe");
    assert_accepted(probe);
    struct picture corner = blank_picture(32, 16);
    set_dark_at(corner, 0, 0, true);
    assert_true(shows(probe->key->display.dark, corner));
    assert_color(probe->key->display.upper, 0, 0, 255);

    probe = send_to("lc24", LC24_START "00e 80 01 00*107 AAe 00e ED CC AAe");
    assert_accepted(probe);
    corner = blank_picture(36, 24);
    set_dark_at(corner, 35, 0, true);
    assert_true(shows(probe->key->display.dark, corner));
    assert_color(probe->key->display.upper, 255, 0, 0);
}

static void rejects_bad_parity(void **state)
{
    static const char *const cases[] = {"00", "00e EDe", "00e ED 01e", "00e ED 01 AA",
                                        "00e 80 00e"};
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct probe *probe = send_to(*state, cases[i]);
        assert_rejected(probe, "parity");
    }
}

static void rejects_a_missing_stop_bit(void **state)
{
    struct probe *probe = send_to(*state, "");
    for (int bit = 0; bit < 12; bit++)
        probe_bit(probe, bit == 10);
    assert_rejected(probe, "stop bits");
}

static void rejects_a_stopped_clock(void **state)
{
    struct probe *probe = send_to(*state, "00e ED 00 AAe");
    probe_wait(probe, US(19));
    assert_accepted(probe);
    probe_wait(probe, US(1));
    assert_rejected(probe, "the clock stopped");

    probe = send_to(*state, "");
    probe_wait(probe, US(21));
    assert_rejected(probe, "the clock stopped");
}

static void rejects_data_that_suits_only_the_falling_edge(void **state)
{
    struct probe *probe = send_to(*state, "");
    probe->lead += probe->tail;
    probe->tail = 0;
    probe_send(probe, "00e");
    assert_rejected(probe, "data hold after the rising edge");
}

static void rejects_a_frequency_value_above_the_clock(void **state)
{
    struct probe *probe = send_to(*state, "00e EE C8 AAe 00e");
    assert_accepted(probe);
    probe->low += NS(10);
    probe_send(probe, "ED");
    assert_rejected(probe, "exceeds the entry");
}

static void rejects_wrong_registers(void **state)
{
    static const char *const cases[][3] = {
        {"rgb16", "00e 80 00 AAe", "before the frequency and MUX"},
        {"rgb16", "00e FF", "0xFF is not a command"},
        {"rgb16", "00e EE 29 AAe", "not in the table"},
        {"rgb16", "00e EE CA AAe", "not in the table"},
        {"rgb16", "00e EF 07 00 AAe", "does not suit this glass"},
        {"lc24", "00e EF 02 05 AAe", "does not suit this glass"},
        {"rgb16", "00e EF 02 AAe", "without its data"},
        {"rgb16", "00e ED 80 AAe", "reserved bits"},
        {"rgb16", RGB16_START "00e 80 00*65", "where the end byte belongs"},
        {"rgb16", RGB16_START "00e EE 84 AAe 00e 80 00 AAe", "under a quarter"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct probe *probe = send_to(cases[i][0], cases[i][1]);
        assert_rejected(probe, cases[i][2]);
    }
}

static void legacy_mode_needs_128_khz(void **state)
{
    struct probe *probe = send_to("sd3624-legacy", "00e ED 00 AAe");
    probe_wait(probe, US(7));
    assert_accepted(probe);
    probe_wait(probe, US(1));
    assert_rejected(probe, "below 128 kHz");
}

#define FOR_BOTH(test) TEST_WITH(test, "rgb16"), TEST_WITH(test, "lc24")

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shows_pixels_and_colours),
        FOR_BOTH(rejects_bad_parity),
        FOR_BOTH(rejects_a_missing_stop_bit),
        FOR_BOTH(rejects_a_stopped_clock),
        FOR_BOTH(rejects_data_that_suits_only_the_falling_edge),
        FOR_BOTH(rejects_a_frequency_value_above_the_clock),
        cmocka_unit_test(rejects_wrong_registers),
        cmocka_unit_test(legacy_mode_needs_128_khz),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

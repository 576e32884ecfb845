// Tests the timing rules that every key model applies to its terminals.
#include "tests/support/probe.h"

static struct probe *start(void **state)
{
    return probe_start(*state, (struct key_options){0});
}

static void send_alternating_bits(struct probe *probe)
{
    for (int bit = 0; bit < 4; bit++)
        probe_bit(probe, bit % 2);
}

static void accepts_the_top_clock(void **state)
{
    struct probe *probe = start(state);
    send_alternating_bits(probe);
    assert_accepted(probe);
}

static void rejects_the_wrong_edge(void **state)
{
    struct probe *probe = start(state);
    probe_bit_on_wrong_edge(probe, false);
    assert_rejected(probe, "data setup before the falling edge is 0.0 ns");
}

static void rejects_a_clock_that_is_too_fast(void **state)
{
    struct probe *probe = start(state);
    probe->lead -= NS(1);
    send_alternating_bits(probe);
    assert_rejected(probe, "the clock");
}

static void rejects_a_short_setup(void **state)
{
    struct probe *probe = start(state);
    sim_time high = probe->lead + probe->tail;
    probe->lead = probe->key->model->timing.setup - NS(1);
    probe->tail = high - probe->lead;
    probe_wait(probe, US(1));
    send_alternating_bits(probe);
    assert_rejected(probe, "data setup");
}

static void rejects_a_short_hold(void **state)
{
    struct probe *probe = start(state);
    probe_wait(probe, US(1));
    key_drive(probe->key, probe->now, (struct key_pins){false, true, false});
    key_drive(probe->key, probe->now + probe->key->model->timing.hold - NS(1),
              (struct key_pins){false, false, false});
    assert_rejected(probe, "data hold");
}

static void counts_the_skew_of_the_wiring(void **state)
{
    struct probe *probe = probe_start("sb6432", (struct key_options){.data_late = NS(100)});
    send_alternating_bits(probe);
    assert_rejected(probe, "must be 240.0 ns");
}

static void names_the_key_the_rule_and_the_time(void **state)
{
    struct probe *probe = probe_start("sb6432", (struct key_options){0});
    probe_bit_on_wrong_edge(probe, false);
    assert_string_equal(probe->log.first,
                        "key 7 (sb6432): data setup before the falling edge is 0.0 ns, but must be "
                        "140.0 ns or more, at 10.000000 ms of simulated time");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(accepts_the_top_clock),
        FOR_EACH_FAMILY(rejects_the_wrong_edge),
        FOR_EACH_FAMILY(rejects_a_clock_that_is_too_fast),
        FOR_EACH_FAMILY(rejects_a_short_setup),
        FOR_EACH_FAMILY(rejects_a_short_hold),
        cmocka_unit_test(counts_the_skew_of_the_wiring),
        cmocka_unit_test(names_the_key_the_rule_and_the_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

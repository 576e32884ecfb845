// The model of the iCE40's configuration port accepts Lattice's sequence, and nothing sloppier.
#include "sim/parts/slave_port.h"
#include "tests/support/testing.h"

enum { IMAGE_BYTES = 2048 };

struct sequence {
    sim_time reset, clearing, period;
    int lead_in, lead_out;
    bool is_deselected_at_reset, changes_data_with_clock;
    int damaged_byte; // 0 for none.
};

static const struct sequence LATTICE = {NS(200), US(1200), NS(40), 8, 49, false, false, 0};

static struct slave_port port;
static struct violations found;
static sim_time now;

static void drive(sim_time then_wait, struct slave_pins pins)
{
    slave_port_drive(&port, now, pins);
    now += then_wait;
}

static void clock_bit(const struct sequence *sequence, bool select_n, bool bit)
{
    bool early = sequence->changes_data_with_clock ? port.pins.data : bit;
    drive(sequence->period / 2, (struct slave_pins){true, select_n, false, early});
    drive(sequence->period / 2, (struct slave_pins){true, select_n, true, bit});
}

// Returns true if the FPGA is configured afterwards. The image is sent without its padding.
static bool load(struct sequence sequence)
{
    uint8_t image[IMAGE_BYTES];
    slave_port_make_bitstream(image, sizeof image);
    size_t length = sizeof image;
    while (image[length - 1] == 0)
        length--;
    image[sequence.damaged_byte] ^= sequence.damaged_byte > 0;

    found = (struct violations){0};
    slave_port_power_up(&port, &found, (struct slave_pins){.reset_n = true});
    drive(sequence.reset,
          (struct slave_pins){false, sequence.is_deselected_at_reset, false, false});
    drive(sequence.clearing,
          (struct slave_pins){true, sequence.is_deselected_at_reset, false, false});
    for (int i = 0; i < sequence.lead_in; i++)
        clock_bit(&sequence, true, false);
    for (size_t i = 0; i < 8 * length; i++)
        clock_bit(&sequence, false, image[i / 8] >> (7 - i % 8) & 1);
    for (int i = 0; i < sequence.lead_out; i++)
        clock_bit(&sequence, true, false);
    assert_memory_equal(port.received, image, length);
    return port.state == SLAVE_CONFIGURED;
}

static void the_shortest_sequence_configures(void **state)
{
    assert_true(load(LATTICE));
    assert_string_equal(found.first, "");
}

#define WITH(change) (sequence = LATTICE, sequence.change, sequence)

static void each_broken_rule_is_named(void **state)
{
    struct sequence sequence;
    load(WITH(reset = NS(199)));
    assert_contains(found.first, "the reset pulse");
    load(WITH(is_deselected_at_reset = true));
    assert_contains(found.first, "would drive the ribbon");
    load(WITH(clearing = US(1199)));
    assert_contains(found.first, "the wait after reset");
    load(WITH(lead_in = 7));
    assert_contains(found.first, "got 7 clocks");
    load(WITH(period = NS(38)));
    assert_contains(found.first, "clock's period");
    load(WITH(period = NS(1002)));
    assert_contains(found.first, "slower than 1 MHz");
    load(WITH(changes_data_with_clock = true));
    assert_contains(found.first, "data setup");
}

static void damage_or_too_few_clocks_leave_it_unconfigured(void **state)
{
    struct sequence sequence;
    assert_false(load(WITH(damaged_byte = 1000)));
    assert_false(load(WITH(lead_out = 48)));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shortest_sequence_configures),
        cmocka_unit_test(each_broken_rule_is_named),
        cmocka_unit_test(damage_or_too_few_clocks_leave_it_unconfigured),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

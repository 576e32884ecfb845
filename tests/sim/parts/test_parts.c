// Tests that the models of the parts around the FPGA report violations when they should.
#include "sim/ftdi/sync_fifo.h"
#include "sim/parts/chains.h"
#include "sim/parts/switches.h"
#include "sim/parts/translator.h"
#include "tests/support/testing.h"

// Each step is a time in nanoseconds, then data, shift and latch.
static const char *drive_chains(const int steps[3][4], uint16_t *latched)
{
    static struct violations log;
    struct chains chains;
    log = (struct violations){0};
    chains_init(&chains, &log);
    for (int i = 0; i < 3; i++)
        chains_drive(&chains, NS(steps[i][0]),
                     (struct chain_pins){(uint16_t)steps[i][1], steps[i][2], steps[i][3]});
    *latched = chains.outputs[0];
    return log.first;
}

static void the_595s_keep_setup_hold_and_latch_times(void **state)
{
    uint16_t latched = 0;
    assert_string_equal(
        drive_chains((const int[][4]){{0, 5, 0, 0}, {10, 5, 1, 0}, {22, 6, 0, 1}}, &latched), "");
    assert_int_equal(latched, 5);

    static const struct {
        int steps[3][4];
        const char *rule;
    } cases[] = {
        {{{0, 5, 0, 0}, {7, 5, 1, 0}, {20, 5, 0, 0}}, "data setup"},
        {{{0, 5, 0, 0}, {10, 5, 1, 0}, {18, 6, 1, 0}}, "data hold"},
        {{{0, 5, 0, 0}, {10, 5, 1, 0}, {21, 5, 1, 1}}, "from shift to latch"},
        {{{0, 5, 0, 0}, {10, 5, 1, 0}, {15, 5, 0, 0}}, "shift clock"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++)
        assert_contains(drive_chains(cases[i].steps, &latched), cases[i].rule);
}

// Shifts sixteen rows in, on a clock that rests high, and returns the first violation.
static const char *shift_rows(struct chain_wiring wiring, int megahertz)
{
    static struct violations log;
    struct chains chains;
    log = (struct violations){0};
    chains_init(&chains, &log);
    chains.wiring = &wiring;
    chains.cascaded = chains.pins.shift = true;
    sim_time half = PERIOD_OF_HZ(1000000 * megahertz) / 2;
    for (int edge = 0; edge < 32; edge++)
        chains_drive(&chains, edge * half, (struct chain_pins){15 - edge / 2, edge % 2, false});
    for (int depth = 0; depth < CHAIN_DEPTH; depth++)
        assert_int_equal(chains.shifted[depth], depth);
    return log.first;
}

static void each_wiring_has_its_top_rate(void **state)
{
    struct chain_wiring board = *chain_wiring_named("board");
    assert_string_equal(shift_rows(board, 48), "");
    assert_string_equal(shift_rows(*chain_wiring_named("ribbon"), 12), "");
    assert_contains(shift_rows(*chain_wiring_named("ribbon"), 24), "must be");
    assert_string_equal(shift_rows(*chain_wiring_named("breadboard"), 6), "");
    assert_contains(shift_rows(*chain_wiring_named("breadboard"), 12), "must be");

    board.cascade = CASCADE_INVERTED;
    assert_string_equal(shift_rows(board, 24), "");
    assert_contains(shift_rows(board, 48), "time for the cascade");
    board.cascade = CASCADE_DIRECT;
    assert_contains(shift_rows(board, 6), "cascade's hold");
}

static void a_translator_must_not_turn_against_the_fpga(void **state)
{
    struct violations log = {0};
    struct translator translator = {0};
    translator_turn(&translator, &log, US(1), true, false);
    translator_turn(&translator, &log, US(2), true, true);
    assert_int_equal(log.count, 0);
    translator_turn(&translator, &log, US(3), false, true);
    translator_turn(&translator, &log, US(4), true, false);
    translator_turn(&translator, &log, US(4) + NS(21), true, true);
    assert_int_equal(log.count, 3);
}

static void the_165s_need_time(void **state)
{
    struct violations log = {0};
    struct switches switches;
    switches_init(&switches, &log);
    switches_drive(&switches, US(1), false, false);
    switches_drive(&switches, US(1) + NS(50), true, false);
    assert_contains(log.first, "the load pulse");
}

static void the_ft232h_guards_its_bus(void **state)
{
    static const struct {
        struct fifo_strobes first, second;
        const char *rule;
    } cases[] = {
        {{.chip_drives = true}, {.fpga_drives = true}, "both drive"},
        {{.fpga_drives = true}, {.chip_drives = true}, "both drive"},
        {{0}, {.chip_drives = true, .read = true}, "a clock before RD#"},
        {{0}, {.fpga_drives = true, .write = true}, "before the bus is driven"},
        {{.send_now = true}, {0}, "pulse of SIWU# is 17.0 ns"},
        {{.fpga_drives = true},
         {.fpga_drives = true, .write = true, .send_now = true},
         "writes must stop"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct violations log = {0};
        struct chip chip;
        chip_init(&chip, 1024, NULL);
        struct sync_fifo fifo = {.chip = &chip, .log = &log};
        sync_fifo_clock(&fifo, 0, cases[i].first);
        sync_fifo_clock(&fifo, NS(17), cases[i].second);
        assert_contains(log.first, cases[i].rule);
    }
}

// Adds `count` presses, and returns the bounce of the last one, with a bit for each 50 us.
static uint64_t bounce_of(int count, sim_time start)
{
    struct violations log = {0};
    struct switches switches;
    switches_init(&switches, &log);
    for (unsigned input = (unsigned)count; input-- > 0;)
        assert_true(switches_press(&switches, (struct press){.input = input,
                                                             .start = start,
                                                             .end = start + MS(20),
                                                             .bounce = MS(5)}));
    uint64_t closed = 0;
    for (int step = 0; step < 64; step++) {
        switches_load(&switches, start + US(50 * step));
        closed = closed << 1 | switches.closed[0];
    }
    switches_release(&switches);
    return closed;
}

static void each_press_bounces_in_its_own_way_whatever_the_clock_says(void **state)
{
    assert_int_equal(bounce_of(1, MS(7)), bounce_of(1, MS(5000) + US(33)));
    assert_int_not_equal(bounce_of(1, MS(7)), bounce_of(2, MS(7)));
    assert_int_not_equal(bounce_of(1, MS(7)), UINT64_MAX);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_press_bounces_in_its_own_way_whatever_the_clock_says),
        cmocka_unit_test(the_595s_keep_setup_hold_and_latch_times),
        cmocka_unit_test(each_wiring_has_its_top_rate),
        cmocka_unit_test(a_translator_must_not_turn_against_the_fpga),
        cmocka_unit_test(the_165s_need_time),
        cmocka_unit_test(the_ft232h_guards_its_bus),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// Tests that scripts/spi-reply-time, which `make bitstreams` runs, fails when the reply is too
// slow.
#include "tests/support/shell.h"

// Checks a design in which two registers drive MISO through a gate. The clock reaches the first
// after 1000 ps, and the second after `clock_ps`.
static struct outcome check_with(int clock_ps)
{
    const char *sdf = text_of("(INTERCONNECT spi_sck\\$sb_io/D_IN_0 a/CLK (1:1:1000) (1:1:1000))\n"
                              "(INTERCONNECT spi_sck\\$sb_io/D_IN_0 b/CLK (1:1:%d) (1:1:1))\n"
                              "(INTERCONNECT a/O gate/I0 (1:1:2000) (1:1:2000))\n"
                              "(INTERCONNECT b/O gate/I1 (1:1:2000) (1:1:2000))\n"
                              "(INTERCONNECT gate/O spi_miso\\$sb_io/D_OUT_0 (1:1:6000) (1:1:1))\n"
                              "(INSTANCE a)\n(IOPATH CLK O (1:1:1400) (1:1:1400))\n"
                              "(INSTANCE b)\n(IOPATH CLK O (1:1:1400) (1:1:1400))\n"
                              "(INSTANCE gate)\n(IOPATH I0 O (1:1:1000) (1:1:1000))\n"
                              "(IOPATH I1 O (1:1:1000) (1:1:1000))\n",
                              clock_ps);
    write_file("board.sdf", sdf, strlen(sdf));
    return shell(SOURCE "/scripts/spi-reply-time board.sdf");
}

static void the_longest_path_is_held_against_the_budget(void **state)
{
    struct outcome outcome = check_with(6700);
    assert_contains(outcome.out, "22.3 ns (PASS");
    assert_int_equal(outcome.status, 0);
    outcome = check_with(6800);
    assert_contains(outcome.out, "22.4 ns (FAIL");
    assert_int_equal(outcome.status, 1);
    assert_int_equal(shell(SOURCE "/scripts/spi-reply-time /dev/null").status, 1);
}

static int status_for_ribbon(int reply_ps, int data_ps, int clock_ps)
{
    write_text("tile.sdf",
               text_of("(INTERCONNECT spi_sck/D_IN_0 spi_miso/D_OUT_0 (1:1:%d) (1:1:1))\n"
                       "(INTERCONNECT spi_mosi/D_IN_0 a/I0 (1:1:%d) (1:1:1))\n"
                       "(INTERCONNECT spi_sck/D_IN_0 a/CLK (1:1:%d) (1:1:1))\n",
                       reply_ps, data_ps, clock_ps));
    return shell(SOURCE "/scripts/spi-reply-time tile.sdf --ribbon").status;
}

static void each_of_a_ribbons_margins_must_be_3_ns(void **state)
{
    assert_int_equal(status_for_ribbon(16200, 10400, 11700), 0);
    assert_int_equal(status_for_ribbon(16300, 10400, 11700), 1);
    assert_int_equal(status_for_ribbon(16200, 10500, 11700), 1);
    assert_int_equal(status_for_ribbon(16200, 10400, 11800), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_longest_path_is_held_against_the_budget),
        cmocka_unit_test(each_of_a_ribbons_margins_must_be_3_ns),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// How a USB bus is divided among virtual boards, and that a board keeps to its share.
#include "lib/usb/sim_bus.h"
#include "sim/ftdi/usb_bus.h"
#include "tests/support/testing.h"

static void the_shares_never_exceed_a_microframe(void **state)
{
    for (int round = 0; round < 1000; round++) {
        uint32_t wanted_ns[16], total_ns = 0;
        struct ik_sim_bus_share shares[16];
        size_t count = 1 + random_below(16);
        for (size_t i = 0; i < count; i++)
            wanted_ns[i] = random_below(1 + random_below(200000));
        ik_sim_divide_bus(wanted_ns, shares, count);
        for (size_t i = 0; i < count; i++) {
            total_ns += shares[i].granted_ns;
            assert_true(shares[i].granted_ns >= IK_MIN(wanted_ns[i], IK_SIM_MICROFRAME_NS / count));
        }
        assert_in_range(total_ns, IK_SIM_MICROFRAME_NS - 2 * count, IK_SIM_MICROFRAME_NS);
    }
}

// Returns the bytes a second that a board gets through, in packets of this size.
static long rate_with(size_t packet_bytes, sim_time granted)
{
    struct usb_bus bus;
    usb_bus_init(&bus);
    bus.granted = granted;
    long bytes = 0;
    for (sim_time now = 0; now < MS(100);) {
        sim_time turn = usb_bus_next_turn(&bus, now);
        bytes += turn == now ? (long)packet_bytes : 0;
        now = turn == now ? usb_bus_carry(&bus, now, packet_bytes, 0) : turn;
    }
    return 10 * bytes;
}

static void a_board_gets_its_share_less_each_packets_overhead(void **state)
{
    assert_in_range(rate_with(512, MICROFRAME), 39900000, 40010000);
    assert_in_range(rate_with(512, MICROFRAME / 16), 2490000, 2510000);
    assert_in_range(rate_with(55, MICROFRAME), 22000000, 22200000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shares_never_exceed_a_microframe),
        cmocka_unit_test(a_board_gets_its_share_less_each_packets_overhead),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

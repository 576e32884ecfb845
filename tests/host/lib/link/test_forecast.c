// The forecast's arithmetic. tests/system/lib/test_late_host.c checks it against the gateware.
#include "lib/link/forecast.h"
#include "tests/support/testing.h"

static struct ik_forecast forecast;

static int begin(void **state)
{
    assert_true(ik_forecast_reserve(&forecast, 4));
    ik_forecast_restart(&forecast, 0, 0);
    return 0;
}

static void add(uint64_t end, uint32_t work_ns, enum ik_stop stop, uint64_t stop_ns)
{
    ik_forecast_add(&forecast, (struct ik_piece){end, 0, stop_ns, work_ns, stop});
}

static void work_waits_for_its_bytes_and_is_slowed_by_a_transfer(void **state)
{
    add(100, 50, IK_STARTS_PORT, 900);
    add(200, 100, IK_NO_STOP, 0);
    add(300, 400, IK_NO_STOP, 0);
    ik_forecast_sent(&forecast, 250, 1000);
    assert_int_equal(ik_forecast_when(&forecast, 1), 1050);
    assert_int_equal(ik_forecast_when(&forecast, 200), 1050 + 3 * 100);
    assert_true(ik_forecast_when(&forecast, 201) >= IK_UNKNOWN_TIME);
    ik_forecast_sent(&forecast, 300, 1100);
    assert_int_equal(ik_forecast_when(&forecast, 300), 1950 + 400 - 600 / 3);
}

static void a_status_report_replaces_an_unknown_time(void **state)
{
    add(100, 10, IK_AWAITS_HOST, IK_UNKNOWN_TIME);
    add(200, 10, IK_NO_STOP, 0);
    ik_forecast_sent(&forecast, 200, 1000);
    ik_forecast_consumed(&forecast, 109, 5000);
    assert_true(ik_forecast_when(&forecast, 200) >= IK_UNKNOWN_TIME);
    ik_forecast_consumed(&forecast, 150, 6000);
    assert_int_equal(ik_forecast_when(&forecast, 200), 6010);
}

static void a_gate_holds_all_back_until_it_opens(void **state)
{
    add(100, 10, IK_STARTS_PORT, 500);
    add(200, 10, IK_AWAITS_GATE, IK_UNKNOWN_TIME);
    ik_forecast_sent(&forecast, 200, 1000);
    assert_int_equal(ik_forecast_ready(&forecast, 200), 1510);
    assert_true(ik_forecast_when(&forecast, 200) >= IK_UNKNOWN_TIME);
    ik_forecast_gate_opens(&forecast, 2000);
    assert_int_equal(ik_forecast_when(&forecast, 200), 2000);
}

static void nothing_is_forecast_beyond_a_piece_that_found_no_room(void **state)
{
    for (uint64_t end = 100; end <= 500; end += 100)
        add(end, 10, IK_NO_STOP, 0);
    ik_forecast_sent(&forecast, 400, 1000);
    ik_forecast_consumed(&forecast, 400, 2000);
    add(600, 10, IK_NO_STOP, 0);
    ik_forecast_sent(&forecast, 600, 3000);
    assert_int_equal(ik_forecast_when(&forecast, 400), 1040);
    assert_true(ik_forecast_when(&forecast, 600) >= IK_UNKNOWN_TIME);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(work_waits_for_its_bytes_and_is_slowed_by_a_transfer, begin),
        cmocka_unit_test_setup(a_status_report_replaces_an_unknown_time, begin),
        cmocka_unit_test_setup(a_gate_holds_all_back_until_it_opens, begin),
        cmocka_unit_test_setup(nothing_is_forecast_beyond_a_piece_that_found_no_room, begin),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

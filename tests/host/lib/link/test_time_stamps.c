// The wrap of every time stamp, with a host that runs and with one that is stopped. The reports go
// through a session, and the tests look at the events that come out.
#include "generated/protocol.h"
#include "lib/link/crc32.h"
#include "lib/link/session.h"
#include "tests/support/testing.h"

#define SECONDS(count) ((uint64_t)((count)*1e6))
#define RECORD_WRAP (UINT64_C(1) << IK_SWITCH_TIME_BITS)
#define STATUS_WRAP (UINT64_C(1) << 32)

static struct ik_usb usb;
static struct ik_session session;
static struct ik_events events;
static struct ik_error error;
static uint64_t now; // The panel's clock.
static uint8_t records_made;

static int begin(void **state)
{
    usb = (struct ik_usb){.has_fifo = true};
    session = (struct ik_session){.link = {.usb = &usb, .bytes_a_second = 40000000}};
    events = (struct ik_events){.descriptor = -1};
    now = records_made = 0;
    ik_session_begin(&session, now);
    ik_records_init(&session.records, 0);
    session.identified = true;
    session.records.events = &events;
    session.records.key_of_switch[0] = 0;
    return ik_events_init(&events, 1, &error);
}

static int end(void **state)
{
    ik_events_release(&events);
    return 0;
}

static void deliver(unsigned kind, uint8_t tag, const uint32_t *words, size_t count)
{
    uint8_t *report = usb.inbox;
    memcpy(report, (uint8_t[]){IK_REPORT_SYNC, kind << 4 | count, tag}, 3);
    for (size_t i = 0; i < count; i++)
        ik_store_le(report + 3 + 4 * i, words[i], 4);
    ik_store_le(report + 3 + 4 * count, ik_crc32(report + 1, 2 + 4 * count), 4);
    usb.inbox_length = IK_REPORT_OVERHEAD + 4 * count;
    assert_int_equal(ik_session_receive(&session, now, &error), ICEKEYS_OK);
}

static void deliver_status(uint64_t board_us)
{
    const uint32_t words[] = {1 << IK_STATUS_GREETED | (uint32_t)records_made << 24, 0, board_us};
    deliver(IK_REPORT_STATUS, session.token, words, 3);
}

// The host polls the board until the board's clock shows `board_us`.
static void run_until(uint64_t board_us)
{
    deliver_status(board_us - 1000);
    now += 1000;
    deliver_status(board_us);
}

// Delivers the record of a press, and returns the time of its event.
static uint64_t time_given_to(uint64_t board_us)
{
    const uint32_t record = 3U << 30 | board_us % RECORD_WRAP;
    records_made += records_made == session.records_taken;
    deliver(IK_REPORT_RECORD, session.records_taken, &record, 1);
    assert_int_equal(events.count, 1);
    return ik_events_take(&events).time_us;
}

static void presses_keep_their_times_across_both_wraps(void **state)
{
    const uint64_t wraps[] = {RECORD_WRAP, 2 * RECORD_WRAP,     STATUS_WRAP / 2,
                              STATUS_WRAP, STATUS_WRAP * 3 / 2, 2 * STATUS_WRAP};
    uint64_t last = 0;
    for (size_t i = 0; i < IK_COUNT(wraps); last = wraps[i++]) {
        now += wraps[i] - last;
        run_until(wraps[i] - 500);
        assert_int_equal(time_given_to(wraps[i] - 1), wraps[i] - 1);
        assert_int_equal(time_given_to(wraps[i]), wraps[i]);
        deliver_status(wraps[i] + 500);
        assert_int_equal(time_given_to(wraps[i] + 600), wraps[i] + 600);
    }
}

// On SPI, the records wait on the board, and follow a new status. On the FIFO link, they wait in
// the USB buffers, ahead of it.
static void presses_during_a_stop_keep_their_times(void **state)
{
    bool status_comes_first = strcmp(*state, "SPI") == 0;
    const uint64_t stops[] = {SECONDS(12.5), SECONDS(60), SECONDS(2400), SECONDS(5 * 3600)};
    uint64_t board_us = SECONDS(100);
    for (size_t i = 0; i < IK_COUNT(stops); board_us += stops[i++] + SECONDS(1)) {
        run_until(board_us);
        now += stops[i];
        records_made += 3;
        if (status_comes_first)
            deliver_status(board_us + stops[i]);
        for (uint64_t press = board_us + SECONDS(4); press <= board_us + SECONDS(12);
             press += SECONDS(4))
            assert_int_equal(time_given_to(press), press);
        deliver_status(board_us + stops[i]);
        now += SECONDS(1);
    }
}

static void a_press_whose_time_cannot_be_known_never_looks_new(void **state)
{
    run_until(SECONDS(100));
    now += SECONDS(20);
    records_made++;
    deliver_status(SECONDS(120));
    assert_int_equal(time_given_to(SECONDS(110)), SECONDS(110) - 2 * RECORD_WRAP);
}

// The host was stopped between the status's count of records and its time.
static void a_status_that_spans_the_stop_misleads_nobody(void **state)
{
    run_until(SECONDS(100));
    now += SECONDS(20);
    deliver_status(SECONDS(120));
    assert_int_equal(time_given_to(SECONDS(101)), SECONDS(101));
}

static void the_board_is_polled_again_at_once_after_a_stop(void **state)
{
    run_until(SECONDS(100));
    now += SECONDS(20);
    session.next_poll = IK_NEVER;
    deliver_status(SECONDS(120));
    assert_int_equal(session.next_poll, now);
    session.next_poll = IK_NEVER;
    deliver_status(SECONDS(120.001));
    assert_int_equal(session.next_poll, IK_NEVER);
    assert_int_equal(time_given_to(SECONDS(120.002)), SECONDS(120.002));
}

// The board's clock is 100 ppm slow, and a report from before the stop is still on its way.
static void wraps_that_the_host_slept_through_are_counted(void **state)
{
    const uint64_t stop = SECONDS(30 * 3600), after = SECONDS(100) + stop - stop / 10000;
    run_until(SECONDS(100));
    now += stop;
    deliver_status(SECONDS(100.001));
    assert_int_equal(time_given_to(SECONDS(101)), SECONDS(101));
    run_until(after);
    assert_int_equal(time_given_to(after + 1), after + 1);
}

static void a_report_that_waited_out_a_stop_does_not_set_the_boards_clock_back(void **state)
{
    run_until(SECONDS(100));
    now += SECONDS(20);
    assert_int_equal(ik_board_clock_estimate(&session.clock, now), SECONDS(120));
    deliver_status(SECONDS(100.001));
    assert_in_range(ik_board_clock_estimate(&session.clock, now), SECONDS(119.9), SECONDS(120));
    deliver_status(SECONDS(120));
    assert_int_equal(ik_board_clock_estimate(&session.clock, now), SECONDS(120));
}

// The link's clock counts bytes, and runs for as long as the board is open.
static void the_clock_of_the_link_lasts_for_years(void **state)
{
    const struct ik_link link = {.bytes_a_second = 3750000};
    const uint64_t seconds = UINT64_C(100) * 365 * 86400;
    assert_int_equal(ik_link_ns(&link, seconds * 3750000 + 3), seconds * 1000000000 + 800);
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, begin, end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(presses_keep_their_times_across_both_wraps),
        {"presses_during_a_stop_keep_their_times SPI", presses_during_a_stop_keep_their_times,
         begin, end, "SPI"},
        {"presses_during_a_stop_keep_their_times FIFO", presses_during_a_stop_keep_their_times,
         begin, end, "FIFO"},
        TEST(a_press_whose_time_cannot_be_known_never_looks_new),
        TEST(a_status_that_spans_the_stop_misleads_nobody),
        TEST(the_board_is_polled_again_at_once_after_a_stop),
        TEST(wraps_that_the_host_slept_through_are_counted),
        TEST(a_report_that_waited_out_a_stop_does_not_set_the_boards_clock_back),
        cmocka_unit_test(the_clock_of_the_link_lasts_for_years),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

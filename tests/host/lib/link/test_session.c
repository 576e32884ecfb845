// Situations that a running board reaches only by chance. The session runs against a stub chip,
// whose writes complete only when a test says so.
#include "generated/protocol.h"
#include "lib/link/crc32.h"
#include "lib/link/sender.h"
#include "tests/support/testing.h"

static struct ik_usb usb;
static struct ik_session session;
static struct ik_error error;

static icekeys_status hold_write(struct ik_usb *chip, uint8_t *data, size_t length,
                                 struct ik_error *unused)
{
    chip->writes_pending++;
    return ICEKEYS_OK;
}

static int begin_running(void **state)
{
    static const struct ik_usb_ops ops = {.write = hold_write};
    usb = (struct ik_usb){.ops = &ops, .has_fifo = true};
    session = (struct ik_session){
        .link = {.usb = &usb, .bytes_a_second = 40000000, .most_a_send = IK_USB_MAX_WRITE}};
    ik_session_begin(&session, 0);
    session.state = IK_RUNNING;
    session.identified = true;
    session.resynchronise_at = IK_NEVER;
    return 0;
}

enum { GREETED = 1 << IK_STATUS_GREETED };

struct status {
    uint8_t token, flags, rejected, record_head;
    uint16_t received;
};

static icekeys_status receive(struct status status, uint64_t now)
{
    uint8_t report[19] = {IK_REPORT_SYNC,  IK_REPORT_STATUS << 4 | 3, status.token, status.flags, 0,
                          status.rejected, status.record_head};
    ik_store_le(report + 7, status.received, 2);
    ik_store_le(report + 9, status.received, 2);
    ik_store_le(report + 11, now, 4);
    ik_store_le(report + 15, ik_crc32(report + 1, 14), 4);
    memcpy(usb.inbox, report, sizeof report);
    usb.inbox_length = sizeof report;
    return ik_session_receive(&session, now, &error);
}

// Delivers a status report which says that the board has received nothing.
static icekeys_status receive_status(uint8_t flags, uint64_t now)
{
    return receive((struct status){session.token, .flags = flags}, now);
}

static void a_write_that_hangs_after_the_last_status_is_a_loss(void **state)
{
    assert_int_equal(ik_session_send(&session, 0, false, &error), ICEKEYS_OK);
    assert_int_equal(usb.writes_pending, 1);
    assert_int_equal(receive_status(GREETED, 1000), ICEKEYS_OK);
    assert_int_equal(ik_session_send(&session, 1000, false, &error), ICEKEYS_OK);

    const uint64_t silence_ends = 1000 + 1000 * ICEKEYS_SILENCE_MS;
    assert_int_equal(ik_session_receive(&session, silence_ends - 1, &error), ICEKEYS_OK);
    assert_int_equal(ik_session_receive(&session, silence_ends, &error), ICEKEYS_ERROR_LINK);
    assert_contains(error.text, "stopped answering");
}

// The board counts in 16 bits, so an offset of 0 would pass for progress here.
static void a_reset_is_noticed_while_the_offsets_wrap(void **state)
{
    session.stream.acknowledged = session.consumed = 60000;
    session.stream.queued = session.sent = session.most_sent = 70000;
    assert_int_equal(receive_status(0, 1000), ICEKEYS_ERROR_LINK);
    assert_contains(error.text, "was reset");
}

static void report_damage(uint8_t token, uint64_t now)
{
    assert_int_equal(receive((struct status){token, GREETED, .rejected = 1}, now), ICEKEYS_OK);
}

// Runs the session while the chip completes each write at once. Returns the number of writes.
static unsigned count_attempts(uint64_t from, uint64_t until)
{
    unsigned count = 0;
    for (uint64_t now = from; now < until; now += 1000) {
        assert_int_equal(ik_session_receive(&session, now, &error), ICEKEYS_OK);
        assert_int_equal(ik_session_send(&session, now, false, &error), ICEKEYS_OK);
        count += usb.writes_pending;
        usb.writes_pending = 0;
    }
    return count;
}

// The tokens of the attempts wrap, and leave out 0.
static void a_late_answer_to_any_attempt_ends_a_recovery(void **state)
{
    session.token = 254;
    report_damage(254, 0);
    report_damage(254, 0);
    assert_int_equal(session.state, IK_RECOVERING);
    assert_int_equal(count_attempts(0, 200000), 3);
    assert_int_equal(session.token, 2);

    const uint8_t others[] = {254, 0, 3};
    for (size_t i = 0; i < sizeof others; i++) {
        report_damage(others[i], 200000);
        assert_int_equal(session.state, IK_RECOVERING);
    }
    report_damage(255, 200000);
    assert_int_equal(session.state, IK_RUNNING);
}

static void a_bad_link_gets_a_dozen_attempts_before_its_board_is_lost(void **state)
{
    const uint64_t silence_ends = UINT64_C(1000) * ICEKEYS_SILENCE_MS;
    report_damage(session.token, 0);
    assert_int_equal(count_attempts(0, silence_ends), 12);
    assert_int_equal(ik_session_receive(&session, silence_ends, &error), ICEKEYS_ERROR_LINK);
}

// A read that fails takes whole reports with it, and the parser sees no damage.
static void a_lost_press_is_asked_for_while_a_clip_plays(void **state)
{
    session.stream.queued = session.sent = session.most_sent = 1000;
    for (uint16_t ms = 1; ms <= 150; ms++) {
        assert_int_equal(session.recoveries, 0);
        const struct status status = {session.token, GREETED, .record_head = ms >= 100,
                                      .received = ms};
        assert_int_equal(receive(status, UINT64_C(1000) * ms), ICEKEYS_OK);
        assert_int_equal(ik_session_send(&session, UINT64_C(1000) * ms, false, &error), ICEKEYS_OK);
        usb.writes_pending = 0;
    }
    assert_int_equal(session.recoveries, 1);
}

// Runs the session for a second, with a board that answers each poll at once.
static unsigned count_polls(uint64_t second, bool has_work)
{
    unsigned count = 0;
    for (uint64_t now = 1000000 * second; now < 1000000 * (second + 1); now += 500) {
        assert_int_equal(ik_session_send(&session, now, has_work, &error), ICEKEYS_OK);
        if (usb.writes_pending > 0)
            assert_int_equal(receive_status(GREETED, now), ICEKEYS_OK);
        count += usb.writes_pending;
        usb.writes_pending = 0;
    }
    return count;
}

static void a_real_board_is_polled_less_when_idle_and_on_standby(void **state)
{
    assert_int_equal(count_polls(0, false), 1000);
    assert_int_equal(count_polls(1, false), 250);
    session.is_on_standby = true;
    assert_int_equal(count_polls(2, false), 125);
    assert_int_equal(count_polls(3, true), 1000);
}

static void simulated_gateware_is_always_polled_alike(void **state)
{
    usb.is_virtual = session.is_on_standby = true;
    for (uint64_t second = 0; second < 3; second++)
        assert_int_equal(count_polls(second, false), 1000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_write_that_hangs_after_the_last_status_is_a_loss, begin_running),
        cmocka_unit_test_setup(a_reset_is_noticed_while_the_offsets_wrap, begin_running),
        cmocka_unit_test_setup(a_late_answer_to_any_attempt_ends_a_recovery, begin_running),
        cmocka_unit_test_setup(a_bad_link_gets_a_dozen_attempts_before_its_board_is_lost,
                               begin_running),
        cmocka_unit_test_setup(a_lost_press_is_asked_for_while_a_clip_plays, begin_running),
        cmocka_unit_test_setup(a_real_board_is_polled_less_when_idle_and_on_standby, begin_running),
        cmocka_unit_test_setup(simulated_gateware_is_always_polled_alike, begin_running),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

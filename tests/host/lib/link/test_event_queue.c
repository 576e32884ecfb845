// The events that follow an overflow of the queue.
#include "lib/link/event_queue.h"
#include "tests/support/testing.h"

static void corrections_after_an_overflow_include_the_boards(void **state)
{
    struct ik_events events = {.descriptor = -1};
    assert_int_equal(ik_events_init(&events, 2, &(struct ik_error){0}), ICEKEYS_OK);
    ik_events_add(&events, ICEKEYS_EVENT_BOARD_LOST, -1, 2, 0);
    ik_events_take(&events);
    ik_events_add(&events, ICEKEYS_EVENT_BOARD_BACK, -1, 2, 0);
    ik_events_add(&events, ICEKEYS_EVENT_BOARD_LOST, -1, 1, 0);
    for (size_t i = 0; i + 1 < events.capacity; i++)
        ik_events_add(&events, i % 2 ? ICEKEYS_EVENT_UP : ICEKEYS_EVENT_DOWN, 0, 0, 0);

    static const int expected[][2] = {{ICEKEYS_EVENT_OVERFLOW, 0},
                                      {ICEKEYS_EVENT_DOWN, 0},
                                      {ICEKEYS_EVENT_BOARD_LOST, 1},
                                      {ICEKEYS_EVENT_BOARD_BACK, 2}};
    assert_int_equal(events.count, IK_COUNT(expected));
    for (size_t i = 0; i < IK_COUNT(expected); i++) {
        icekeys_event event = ik_events_take(&events);
        assert_true((int)event.type == expected[i][0] && event.board == expected[i][1]);
    }
    ik_events_release(&events);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(corrections_after_an_overflow_include_the_boards)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

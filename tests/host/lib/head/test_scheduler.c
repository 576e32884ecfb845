// The scheduler's timeline of a bus, against a chip whose writes end when the test says.
#include "lib/head/scheduler.h"
#include "tests/support/testing.h"

enum { STEP_US = 125, USB_DELAY_US = 1000 };

static struct ik_usb chip;
static struct ik_head head;
static struct ik_scheduler scheduler;
static struct ik_error error;

// The bus carries writes in turn at this rate, and the host hears of each USB_DELAY_US later.
static double bytes_a_us, bus_free_us, carried_bytes;
static double ends_us[IK_USB_MAX_WRITES];
static unsigned begun;
static uint64_t now;

// NOLINTNEXTLINE(readability-non-const-parameter)
static icekeys_status start_write(struct ik_usb *usb, uint8_t *data, size_t length,
                                  struct ik_error *unused)
{
    bus_free_us = IK_MAX(bus_free_us, (double)now) + (double)length / bytes_a_us;
    ends_us[begun++ % IK_USB_MAX_WRITES] = bus_free_us + USB_DELAY_US;
    carried_bytes += (double)length;
    usb->writes_pending++;
    return ICEKEYS_OK;
}

static void refill(struct ik_tile *tile, void *unused)
{
    static uint8_t packet[1034];
    tile->usb.ops->write(&tile->usb, packet, sizeof packet, &error);
}

static int set_up(void **state)
{
    static const struct ik_usb_ops ops = {.write = start_write};
    chip = (struct ik_usb){.ops = &ops, .bus = 1, .has_fifo = true};
    memset(&head, 0, sizeof head);
    memset(&scheduler, 0, sizeof scheduler);
    head.link.usb = &chip;
    head.link.bytes_a_second = ICEKEYS_USB_BYTES_A_SECOND;
    now = begun = 0;
    bus_free_us = carried_bytes = 0;
    ik_head_begin(&head, now);
    ik_scheduler_add(&scheduler, &head);
    for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++) {
        struct ik_tile *tile = NULL;
        assert_int_equal(ik_tile_create(&tile, &head, ribbon, ribbon, &error), ICEKEYS_OK);
        refill(tile, NULL);
    }
    return 0;
}

static int tear_down(void **state)
{
    for (unsigned ribbon = 0; ribbon < IK_RIBBONS; ribbon++)
        head.tiles[ribbon]->usb.ops->close(&head.tiles[ribbon]->usb, &error);
    return 0;
}

// Returns the share of the time in which the bus was busy.
static double run(uint64_t microseconds)
{
    double before = carried_bytes;
    for (uint64_t end = now + microseconds; now < end; now += STEP_US) {
        ik_schedule(&scheduler, now, refill, NULL);
        assert_int_equal(ik_scheduler_flush(&scheduler, 0, now, &error), ICEKEYS_OK);
        while (chip.writes_pending > 0 &&
               ends_us[(begun - chip.writes_pending) % IK_USB_MAX_WRITES] <= (double)now)
            chip.writes_pending--;
        ik_scheduler_observe(&scheduler, 0, now);
    }
    return (carried_bytes - before) / bytes_a_us / (double)microseconds;
}

// Without the correction of its timeline, the queue would grow to 6 ms.
static void a_slow_bus_is_kept_busy_with_a_short_queue(void **state)
{
    bytes_a_us = 33;
    run(20000);
    for (int i = 0; i < 10; i++) {
        assert_true(run(20000) > 0.93);
        assert_true(bus_free_us - (double)now < 2000);
    }
}

static void uploads_resume_at_once_after_the_host_was_stopped(void **state)
{
    bytes_a_us = 40;
    run(20000);
    now += 10000000;
    assert_true(run(20000) > 0.8);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_slow_bus_is_kept_busy_with_a_short_queue, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(uploads_resume_at_once_after_the_host_was_stopped, set_up,
                                        tear_down),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

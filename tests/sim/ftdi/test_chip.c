// Tests that the model of the FTDI chip has the real chip's delays and limits.
#include "sim/ftdi/mpsse.h"
#include "tests/support/testing.h"

static struct usb_bus bus;
static struct chip chip;
static struct mpsse mpsse;
static struct violations violations;
static sim_time now;

static int power_up(void **state)
{
    chip_release(&chip);
    usb_bus_init(&bus);
    chip_init(&chip, 4096, &bus);
    violations = (struct violations){0};
    mpsse_init(&mpsse, &chip, &violations);
    now = 0;
    return !chip_control(&chip,
                         &(struct chip_request){.request = 0x0B, .value = CHIP_MODE_MPSSE << 8});
}

// Runs until a transfer ends, and returns the number of bytes that it moved. Returns -1 if the time
// reaches `limit` first.
static long run(sim_time limit)
{
    while (now < limit) {
        now = earlier(chip.next_step, mpsse.next_step);
        if (now == chip.next_step)
            chip_step(&chip, now);
        else
            mpsse_step(&mpsse, now);
        struct usb_transfer *transfer = chip_collect(&chip, now);
        if (transfer) {
            long done = (long)transfer->done;
            free(transfer);
            return done;
        }
    }
    return -1;
}

static void delays_each_way_and_adds_status_bytes(void **state)
{
    chip_submit(&chip, now, 1, (const uint8_t[]){0x81, 0x87}, 2);
    chip_submit(&chip, now, 2, NULL, 512);
    assert_int_equal(run(MS(1)), 2);
    assert_in_range(now, 2 * MICROFRAME, 3 * MICROFRAME + US(1));
    assert_int_equal(run(MS(1)), 2 + 1);
}

static void holds_a_short_answer_until_the_latency_timer(void **state)
{
    chip_control(&chip, &(struct chip_request){.request = 0x09, .value = 2});
    chip_submit(&chip, now, 1, (const uint8_t[]){0x81}, 1);
    chip_submit(&chip, now, 2, NULL, 512);
    assert_int_equal(run(MS(1)), 1);
    assert_int_equal(run(MS(5)), 2 + 1);
    assert_in_range(now, MS(2), MS(2) + 3 * MICROFRAME);
}

static void shifts_at_30_mhz_and_stalls_without_a_read(void **state)
{
    static uint8_t commands[16384] = {0x8A, 0x31, 0xFB, 0x3F};
    chip_submit(&chip, now, 1, commands, sizeof commands);
    assert_int_equal(run(MS(10)), -1);
    assert_int_equal(chip.to_host.count, 4096);

    chip_submit(&chip, now, 2, NULL, 32768);
    assert_int_equal(run(MS(20)), sizeof commands);
    // 8 KiB had to leave at 3.75 MB/s before the last packet found room; USB adds its delays.
    assert_in_range(now - MS(10), US(2184), US(2184) + 4 * MICROFRAME);
    assert_string_equal(violations.first, "");
}

static void objects_to_pins_that_upset_the_board(void **state)
{
    static const struct {
        uint8_t command[3];
        const char *rule;
    } cases[] = {
        {{0x80, 0x10, 0x90}, "CRESET"},
        {{0x80, 0x00, 0x10}, "flash is selected"},
        {{0x80, 0x10, 0x14}, "output of the FPGA"},
        {{0x30, 0x00, 0x00}, "not SPI mode 0"},
        {{0xAB, 0x87, 0x87}, "not a command"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        power_up(state);
        chip_submit(&chip, now, 1, cases[i].command, 3);
        run(MS(1));
        assert_contains(violations.first, cases[i].rule);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(delays_each_way_and_adds_status_bytes, power_up),
        cmocka_unit_test_setup(holds_a_short_answer_until_the_latency_timer, power_up),
        cmocka_unit_test_setup(shifts_at_30_mhz_and_stalls_without_a_read, power_up),
        cmocka_unit_test(objects_to_pins_that_upset_the_board),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

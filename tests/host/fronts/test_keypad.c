// Tests that any PIN can be entered on a panel of any size.
#include "fronts/companion/keypad.h"
#include "tests/support/studio.h"

static uint64_t now_us = 1;

// Returns the digit that the press enters, or -1.
static int press(struct keypad *keypad, const struct share *share, int rotation, int key,
                 uint64_t length_us)
{
    icekeys_event event = {ICEKEYS_EVENT_DOWN, key, .time_us = now_us};
    int on_down = keypad_on_event(keypad, share, rotation, &event);
    event = (icekeys_event){ICEKEYS_EVENT_UP, key, .time_us = now_us += length_us};
    int on_up = keypad_on_event(keypad, share, rotation, &event);
    assert_true(on_down < 0 || on_up < 0);
    return on_down > on_up ? on_down : on_up;
}

static void every_digit_is_on_show_before_it_is_entered(void **state)
{
    struct studio studio = {.panel = open_real_time_panel("sb6432:4x3")};
    struct console console = {.panel = studio.panel};
    assert_int_equal(console_begin(&console), ICEKEYS_OK);
    studio.media = console.media;
    struct picture digits[10];
    for (int digit = 0; digit < 10; digit++)
        digits[digit] =
            label_with(studio, text_of("%d", digit), (icekeys_label_options){.has_margin = true});

    for (int count = 1; count <= 11; count++) {
        struct share share;
        struct keypad keypad = {0};
        assert_int_equal(share_init(&share, &console, text_of("0-%d", count - 1)), ICEKEYS_OK);
        for (int digit = 0, key = 0, turns = 0; digit < 10; key = (key + 1) % count) {
            assert_int_equal(keypad_stage(&keypad, &share, 0), ICEKEYS_OK);
            if (!differ(shown_on(studio, key), digits[digit])) {
                assert_int_equal(press(&keypad, &share, 0, key, 700000), digit++);
                key = -1;
                turns = 0;
            } else if (key == count - 1) {
                assert_int_equal(press(&keypad, &share, 0, key, 100000), -1);
                require(++turns < 10, "%d keys never show %d", count, digit);
            }
        }
        share_release(&share);
    }

    struct share all;
    assert_int_equal(share_init(&all, &console, NULL), ICEKEYS_OK);
    assert_int_equal(press(&(struct keypad){0}, &all, 180, 11, 1), 1);
    assert_int_equal(press(&(struct keypad){0}, &all, 90, 7, 1), 2);
    share_release(&all);
    assert_int_equal(console_close(&console), ICEKEYS_OK);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_digit_is_on_show_before_it_is_entered)};
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Commands on a live panel of tiles, of which one is unplugged.
#include "tests/support/served.h"

#define KEYS "icekeys --keys sb6432:12x4 "

static void unplug(const char *arguments, int tile)
{
    start_serving(arguments);
    shell_ok(POST "boards/%d/unplug", tile);
}

// Returns the command's output.
static const char *output_despite_ribbon_1(const char *command)
{
    struct outcome outcome = shell(KEYS "%s", command);
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "the tile on ribbon 1 of head");
    return outcome.out;
}

static void commands_finish_their_work_on_the_other_tiles(void **state)
{
    unplug("--sim head --keys sb6432:12x4 sim", 1);
    for (int frame = 0; frame < 5; frame++)
        append_pbm("clip.pbm", random_picture(768, 128));
    assert_contains(output_despite_ribbon_1("play clip.pbm --fps max"), "5 frames shown");
    assert_contains(output_despite_ribbon_1("pattern"), "be white");
    assert_contains(output_despite_ribbon_1("ids"), "\n47\tSB6432");

    output_despite_ribbon_1("raw '42 7F 00 00'");
    assert_string_equal(page_says(".keys[47].upper == .keys[0].upper"), "true\n");
    assert_string_equal(page_says(".keys[47].upper == [255, 255, 255]"), "false\n");
}

static void the_doctor_notices_a_gap_without_being_given_the_keys(void **state)
{
    unplug("--sim head --keys sb6432:12x4 sim", 1);
    const char *report = shell_ok("icekeys doctor");
    assert_contains(report, "for 2 tiles");
    assert_contains(report, "no tile runs on ribbon 1");
}

static void a_head_without_a_working_tile_does_not_stop_the_other(void **state)
{
    unplug("--sim head:2 --keys rgb16:68x4 sim", 16);
    assert_fails(1, "ribbon 0 of head", "is not running", "icekeys --keys rgb16:68x4 text Hi");
    assert_string_equal(page_says("[.keys[0, 63].pictures > 0] | all"), "true\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVING(commands_finish_their_work_on_the_other_tiles),
        SERVING(the_doctor_notices_a_gap_without_being_given_the_keys),
        SERVING(a_head_without_a_working_tile_does_not_stop_the_other),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

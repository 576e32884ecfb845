// Registers without an initial value start at random, and each version of Verilator draws other
// values from the same seed. A run is the same on every machine only if no pin depends on them.
#include "tests/support/rig.h"

// Returns the VCD of the keys' pins from power-up to the first picture. Release it with free().
static char *trace_first_picture(const char *board, const char *family, int seed)
{
    static const uint8_t stripes[ICEKEYS_MAX_KEY_HEIGHT][8] = {{0xF0}, {0x3C}, {0x0F}};
    struct rig *rig =
        rig_start(text_of("%s --seed %d --keys %s:8 --trace pins.vcd", board, seed, family));
    icekeys *panel = rig_open(rig, text_of("%s:8x1", family), NULL);
    assert_ok(panel, icekeys_set_picture(panel, 7, stripes[0], sizeof stripes[0]));
    commit_and_wait(panel);
    close_panel(panel);
    assert_true(rig_view(rig, 7).picture_digest != DIGEST_OF_NOTHING);
    rig_stop(rig);
    size_t length = 0;
    return read_file("pins.vcd", &length);
}

static void no_pin_depends_on_the_state_at_power_up(void **state)
{
    // The first has the read jumper, and the second the clock jumper.
    static const char *const families[] = {"sd3624", "rgb16"};
    for (size_t i = 0; i < IK_COUNT(families); i++) {
        char *first = trace_first_picture(*state, families[i], 1);
        for (int seed = 2; seed <= 6; seed++) {
            char *other = trace_first_picture(*state, families[i], seed);
            require(strcmp(first, other) == 0, "%s keys get other signals with seed %d",
                    families[i], seed);
            free(other);
        }
        free(first);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(no_pin_depends_on_the_state_at_power_up),
        TEST_WITH(no_pin_depends_on_the_state_at_power_up, "icebreaker-wall"),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

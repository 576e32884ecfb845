// Seeded damage between the kernel and the chip, and clocks that drift, on both links
// and behind a head.
// Arguments: a number of faults, and a pattern for the tests to run.
#include "tests/support/rig.h"

#include <inttypes.h>

enum { KEYS = 8, FRAMES_A_ROUND = 4 };

static unsigned faults = 60;

// A head has the eight keys in the top rows of two tiles.
static bool is_head;

static int model_of(int key)
{
    return is_head ? key / 4 * 16 + key % 4 : key;
}

static const char *wiring_of(const char *board)
{
    is_head = strcmp(board, "head") == 0;
    return is_head ? "--tile 0 --keys sb6432:16 --tile 1 --keys sb6432:16" : "--keys sb6432:8";
}

struct expected {
    uint64_t digests[KEYS], color_changes[KEYS];
};

static struct expected start_keys(icekeys *panel, struct rig *rig)
{
    struct expected expected;
    commit_and_wait(panel);
    for (int key = 0; key < KEYS; key++) {
        expected.digests[key] = DIGEST_OF_NOTHING;
        expected.color_changes[key] = rig_view(rig, model_of(key)).color_changes;
    }
    return expected;
}

static void draw_and_press(icekeys *panel, struct rig *rig, int round, struct expected *expected)
{
    int pressed_key = round / 2 % KEYS;
    bool down = round % 2 == 0;
    rig_set_contact(rig, model_of(pressed_key), down);
    assert_ok(panel, icekeys_set_color(panel, pressed_key, 255, down ? 0 : 128, 0));
    expected->color_changes[pressed_key]++;
    for (int frame = 0; frame < FRAMES_A_ROUND; frame++) {
        for (int key = (int)random_below(KEYS); key < KEYS; key++)
            expected->digests[key] =
                add_to_digest(expected->digests[key], stage_random_picture(panel, key));
        assert_ok(panel, icekeys_commit(panel));
    }
    expect_event(panel, down ? ICEKEYS_EVENT_DOWN : ICEKEYS_EVENT_UP, pressed_key,
                 model_of(pressed_key) / 16);
}

static icekeys_stats finish(icekeys *panel, struct rig *rig, const struct expected *expected)
{
    commit_and_wait(panel);
    assert_int_equal(icekeys_next_event(panel, &(icekeys_event){0}, 0), 0);
    icekeys_stats stats = stats_of(panel);
    assert_int_equal(stats.boards_lost, 0);
    close_panel(panel);
    for (int key = 0; key < KEYS; key++) {
        assert_int_equal(rig_view(rig, model_of(key)).picture_digest, expected->digests[key]);
        assert_int_equal(rig_view(rig, model_of(key)).color_changes, expected->color_changes[key]);
    }
    rig_stop(rig);
    return stats;
}

// The virtual contacts bounce for 5 ms.
#define DEBOUNCE "debounce=6"

static void all_arrives_once_and_whole(void **state)
{
    struct rig *rig = rig_alone(text_of("%s %s", (const char *)*state, wiring_of(*state)));
    usbfs_faults.one_in = 8;
    icekeys *panel = open_panel_with((icekeys_options){.keys = "sb6432:8x1", .settings = DEBOUNCE});
    struct expected expected = start_keys(panel, rig);
    usbfs_faults.left = faults;
    int rounds = 0;
    while (usbfs_faults.left > 0)
        draw_and_press(panel, rig, rounds++, &expected);
    icekeys_stats stats = finish(panel, rig, &expected);
    require(stats.recoveries > 0 && stats.resent_bytes > 0, "the counters show nothing");
    printf("# %u faults, %" PRIu64 " recoveries, %" PRIu64
           " bytes sent again, %d frames, %d events\n",
           faults, stats.recoveries, stats.resent_bytes, rounds * FRAMES_A_ROUND, rounds);
}

// The drift is ten times that of a poor crystal, so every phase between the clocks occurs thousands
// of times. The keys run below their top clock, which a fast FPGA clock would otherwise exceed. In
// simulated time, only damage can cause a recovery.
static void drifting_clocks_damage_nothing(void **state)
{
    for (int ppm = -1000; ppm <= 1000; ppm += 2000) {
        struct rig *rig = rig_start(
            text_of("%s --drift-ppm=%d %s", (const char *)*state, ppm, wiring_of(*state)));
        icekeys *panel = rig_open(rig, "sb6432:8x1", DEBOUNCE ",clock=1920k");
        struct expected expected = start_keys(panel, rig);
        for (int round = 0; round < 3; round++)
            draw_and_press(panel, rig, round, &expected);
        assert_int_equal(rig_view(rig, 0).clock_hz > 1920000, ppm < 0);
        icekeys_stats stats = finish(panel, rig, &expected);
        assert_int_equal(stats.recoveries + stats.resent_bytes, 0);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(all_arrives_once_and_whole),
        TEST_WITH(all_arrives_once_and_whole, "head"),
        FOR_EACH_LINK(drifting_clocks_damage_nothing),
        TEST_WITH(drifting_clocks_damage_nothing, "head"),
    };
    if (argc == 3) {
        faults = strtoul(argv[1], NULL, 10);
        cmocka_set_test_filter(argv[2]);
    }
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

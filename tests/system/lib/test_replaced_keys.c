// Keys that lose power: a resynchronisation, and the refresh that needs no host.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

enum { PERIOD_US = 20000, LONGEST_REFRESH_US = 18000 };

// Leaves a picture, a colour and, where the keys have them, a mode on each.
static void draw_on_all_keys(icekeys *panel)
{
    for (int key = 0; key < info_of(panel).keys; key++) {
        stage_random_picture(panel, key);
        assert_ok(panel, icekeys_set_color(panel, key, 255, key % 2 ? 255 : 0, 0));
        if (strcmp(key_info_of(panel, key).family, "sd3624") == 0) {
            assert_ok(panel, icekeys_set_mode(panel, key, ICEKEYS_MODE_POSITIVE, false));
            assert_ok(panel, icekeys_set_split_color(panel, key, (uint8_t[]){255, 0, 0},
                                                     (uint8_t[]){0, 0, 255}));
        }
    }
    assert_ok(panel, icekeys_set_brightness(panel, 50));
    commit_and_wait(panel);
}

static bool looks_like(struct rig *rig, int key, const struct ik_sim_view *wanted)
{
    struct ik_sim_view view = rig_view(rig, key);
    return memcmp(view.dark, wanted->dark, sizeof view.dark) == 0 &&
           memcmp(view.upper, wanted->upper, 3) == 0 && memcmp(view.lower, wanted->lower, 3) == 0 &&
           view.blanked == wanted->blanked && view.negative == wanted->negative;
}

static void assert_never_flickered(struct rig *rig, int key, const struct ik_sim_view *before)
{
    struct ik_sim_view view = rig_view(rig, key);
    assert_true(view.pictures > before->pictures);
    assert_int_equal(view.picture_digest, before->picture_digest);
    assert_int_equal(view.color_changes, before->color_changes);
}

static void another_program_brings_a_key_back(void **state)
{
    const char *family = *state;
    struct rig *rig = rig_alone(text_of("icebreaker --keys %s:2", family));
    icekeys *panel = rig_open(rig, text_of("%s:2x1", family), NULL);
    draw_on_all_keys(panel);
    close_panel(panel);
    const struct ik_sim_view before[] = {rig_view(rig, 0), rig_view(rig, 1)};

    rig_fault(rig, IK_SIM_CYCLE_KEY, 1, 0);
    assert_false(looks_like(rig, 1, &before[1]));
    shell_ok("icekeys --keys %s:2x1 resync", family);
    assert_true(looks_like(rig, 1, &before[1]));
    assert_never_flickered(rig, 0, &before[0]);
    rig_stop(rig);
}

static void restore_without_a_host(const char *board, const char *family, int keys)
{
    struct rig *rig = rig_start(text_of("%s --keys %s:%d", board, family, keys));
    icekeys *panel = rig_open(rig, text_of("%s:%dx1", family, keys), "refresh=20");
    draw_on_all_keys(panel);
    close_panel(panel);
    const struct ik_sim_view before[] = {rig_view(rig, 0), rig_view(rig, keys - 1)};

    // The key's power returns in the middle of a refresh, so it cannot decode the rest of that one.
    rig_fault(rig, IK_SIM_CYCLE_KEY, keys - 1, 101000);
    for (int ms = 0; looks_like(rig, keys - 1, &before[1]); ms++) {
        require(ms < (PERIOD_US + LONGEST_REFRESH_US) / 1000, "no refresh came");
        rig_run(rig, 1000);
    }
    rig_run(rig, PERIOD_US + LONGEST_REFRESH_US);
    assert_true(looks_like(rig, keys - 1, &before[1]));
    assert_never_flickered(rig, 0, &before[0]);

    rig_fault(rig, IK_SIM_FORGIVE, 0, 0);
    uint64_t pictures = rig_view(rig, keys - 1).pictures;
    rig_run(rig, PERIOD_US + LONGEST_REFRESH_US);
    assert_true(rig_view(rig, keys - 1).pictures > pictures);
    rig_stop(rig);
}

static void the_refresh_restores_a_key_without_a_host(void **state)
{
    restore_without_a_host("icebreaker", *state, 2);
}

static void the_refresh_reaches_the_last_key_of(void **state)
{
    restore_without_a_host(*state, "sb6432", 17);
}

// Each commit has its own colour, and none may come early, late or twice.
static void commits_stay_whole_between_refreshes(void **state)
{
    enum { KEYS = 9, FRAMES = 40 };
    struct rig *rig = rig_start(text_of("%s --keys sb6432:%d", (const char *)*state, KEYS));
    icekeys *panel = rig_open(rig, "sb6432:9x1", "refresh=20");
    commit_and_wait(panel);
    const struct ik_sim_view before = rig_view(rig, KEYS - 1);

    uint64_t digest = DIGEST_OF_NOTHING;
    for (int frame = 0; frame < FRAMES; frame++) {
        digest = add_to_digest(digest, stage_random_picture(panel, ICEKEYS_ALL_KEYS));
        assert_ok(panel, icekeys_set_color(panel, ICEKEYS_ALL_KEYS, 255, 100 + 2 * frame, 0));
        assert_ok(panel, icekeys_commit(panel));
    }
    close_panel(panel);

    for (int key = 0; key < KEYS; key += KEYS - 1) {
        struct ik_sim_view after = rig_view(rig, key);
        assert_int_equal(after.picture_digest, digest);
        assert_int_equal(after.color_changes, before.color_changes + FRAMES);
        require(after.pictures > before.pictures + FRAMES, "the animation starves the refresh");
    }
    rig_stop(rig);
}

// The raw picture takes several programs, and longer than the period.
static void a_refresh_never_splits_a_command(void **state)
{
    struct rig *rig = rig_start("icebreaker --gap-us 0 --keys nkk64x32:1");
    icekeys *panel = rig_open(rig, "nkk64x32:1x1", "refresh=20,gap=0,clock=100k");
    commit_and_wait(panel);
    uint8_t picture[1 + 256];
    memset(picture, 0xFF, sizeof picture);
    picture[0] = 0x55;
    assert_ok(panel, icekeys_send_raw(panel, 0, picture, sizeof picture));
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    assert_true(rig_view(rig, 0).dark[31][0]);
    close_panel(panel);

    rig_run(rig, 2 * PERIOD_US);
    assert_false(rig_view(rig, 0).dark[31][0]);
    rig_stop(rig);
}

static void the_refresh_lasts_until_a_program_without_it_commits(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys rgb16:1");
    static const struct {
        const char *arguments;
        bool refreshes;
    } steps[] = {{"--set refresh=20 color red", true},
                 {"info", true},
                 {"--set refresh=20 text A", true},
                 {"--set refresh=0 color blue", false}};
    for (size_t i = 0; i < IK_COUNT(steps); i++) {
        shell_ok("icekeys --keys rgb16:1x1 %s", steps[i].arguments);
        uint64_t pictures = rig_view(rig, 0).pictures;
        rig_run(rig, PERIOD_US + 1000);
        assert_int_equal(rig_view(rig, 0).pictures > pictures, steps[i].refreshes);
    }
    assert_fails(2, "refresh=5", "20 to 30000", "icekeys --keys rgb16:1x1 --set refresh=5 info");
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(another_program_brings_a_key_back),
        FOR_EACH_FAMILY(the_refresh_restores_a_key_without_a_host),
        TEST_WITH(the_refresh_reaches_the_last_key_of, "hx8k"),
        TEST_WITH(the_refresh_reaches_the_last_key_of, "icebreaker-wall"),
        FOR_EACH_LINK(commits_stay_whole_between_refreshes),
        cmocka_unit_test(a_refresh_never_splits_a_command),
        cmocka_unit_test(the_refresh_lasts_until_a_program_without_it_commits),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

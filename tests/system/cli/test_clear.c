// icekeys clear, checked at the key models: alone, in a pipe, in a batch and through a service.
#include "tests/support/picture_files.h"
#include "tests/support/rig.h"
#include "tests/support/served.h"

#define PIPE "icekeys --sim icebreaker --keys sb6432:2x1 --snapshot panel.png pipe"

static void assert_blank(struct rig *rig, int key, const uint8_t rgb[3])
{
    struct ik_sim_view view = rig_view(rig, key);
    require(rig_shows(rig, key, blank_picture((int)view.width, (int)view.height)),
            "key %d is not blank", key);
    assert_memory_equal(view.upper, rgb, 3);
    assert_memory_equal(view.lower, rgb, 3);
}

static void every_family_returns_to_how_it_started(void **state)
{
    static const char *const families[] = {"sb6432", "sd3624", "nkk64x32", "rgb16", "lc24"};
    for (size_t i = 0; i < IK_COUNT(families); i++) {
        struct rig *rig = rig_start(text_of("icebreaker --keys %s:3", families[i]));
        char icekeys[128];
        snprintf(icekeys, sizeof icekeys, "icekeys --device unix:%s --keys %s:3x1", rig->socket,
                 families[i]);
        shell_ok("%s text X --invert --key 0,1 --color red", icekeys);
        struct ik_sim_view drawn = rig_view(rig, 0), fresh = rig_view(rig, 2);
        assert_memory_not_equal(drawn.dark, fresh.dark, sizeof drawn.dark);
        assert_memory_not_equal(drawn.upper, fresh.upper, 3);

        shell_ok("%s clear --key 1", icekeys);
        assert_blank(rig, 1, fresh.upper);
        struct ik_sim_view kept = rig_view(rig, 0);
        assert_memory_equal(kept.dark, drawn.dark, sizeof drawn.dark);
        assert_memory_equal(kept.upper, drawn.upper, 3);

        shell_ok("%s clear --color black", icekeys);
        for (int key = 0; key < 3; key++)
            assert_blank(rig, key, (const uint8_t[]){0, 0, 0});
        rig_stop(rig);
    }
}

static void turned_keys_of_mixed_families_are_cleared(void **state)
{
    write_text("mixed.ini", "[port 0]\nfamily = sd3624\ngrid = 1x1\nrotation = 90\n"
                            "[port 1]\nfamily = sb6432\ngrid = 2x1\nrotation = 270\n"
                            "[key 2]\nrotation = 180\n");
#define MIXED "icekeys --sim hx8k --panel mixed.ini pipe --snapshot "
#define DRAW "'text X --invert --key 0-2 --color red' 'color red --lower blue --key 0' "
    shell_ok("echo 'color white' | " MIXED "fresh.png");
    shell_ok("printf '%%s\\n' " DRAW "| " MIXED "drawn.png && ! cmp fresh.png drawn.png");
    shell_ok("printf '%%s\\n' " DRAW "clear | " MIXED "all.png && cmp fresh.png all.png");
    shell_ok("printf '%%s\\n' " DRAW "'clear --key 0-2' | " MIXED "each.png && "
             "cmp fresh.png each.png");
}

static struct picture snapshot_of_key(int key)
{
    return part_of(read_snapshot("panel.png", 64, 32), 64 * key, 0, 64, 32);
}

// Returns the clip's last frame.
static struct picture write_clip(void)
{
    const struct gif_frame frames[] = {{random_picture(64, 32), 0, 0, GIF_KEEP, 40},
                                       {random_picture(64, 32), 0, 0, GIF_KEEP, 40}};
    write_gif("clip.gif", frames, 2);
    return frames[1].picture;
}

static void clips_and_scrolling_stop_on_the_cleared_keys_only(void **state)
{
    struct picture last = write_clip();
    shell_ok("printf '%%s\\n' 'play clip.gif --key 0,1 --loops 3' 'clear --key 0' | " PIPE);
    assert_same_picture(snapshot_of_key(0), blank_picture(64, 32));
    assert_same_picture(snapshot_of_key(1), last);

    shell_ok("printf '%%s\\n' 'text WWWWWWWW --scroll --loop --speed 500' 'watch --for 60' clear "
             "'watch --for 60' | " PIPE);
    assert_same_picture(read_snapshot("panel.png", 64, 32), blank_picture(128, 32));
}

static void blinking_stops_on_the_cleared_keys_only(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:2");
    shell_ok("printf '%%s\\n' 'color red' begin 'blink blue --period 40' 'clear --key 0' commit "
             "'watch --for 200' | icekeys --device unix:%s --keys sb6432:2x1 pipe",
             rig->socket);
    assert_blank(rig, 0, (const uint8_t[]){255, 255, 255});
    // Key 0 may have gone from dark to white at start-up, then to red, and back to white.
    assert_in_range(rig_view(rig, 0).color_changes, 2, 3);
    assert_in_range(rig_view(rig, 1).color_changes, 9, 20);
    rig_stop(rig);
}

static void a_batch_clears_and_draws_in_one_commit(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("new.pbm", picture);
    struct rig *rig = rig_start("icebreaker --keys sb6432:2");
    shell_ok("icekeys --device unix:%s --keys sb6432:2x1 text X --key 0,1", rig->socket);
    uint64_t digest = rig_view(rig, 0).picture_digest;
    shell_ok("printf '%%s\\n' begin clear 'show new.pbm --key 0' commit | "
             "icekeys --device unix:%s --keys sb6432:2x1 pipe",
             rig->socket);
    // The digest would differ if key 0 had been blank between its two pictures.
    assert_int_equal(rig_view(rig, 0).picture_digest, add_to_digest(digest, picture));
    assert_blank(rig, 1, (const uint8_t[]){255, 255, 255});
    rig_stop(rig);
}

static void a_refused_clear_leaves_the_clip_playing(void **state)
{
    struct picture last = write_clip();
    assert_string_equal(
        shell_ok("printf '%%s\\n' 'play clip.gif --key 0 --loops 3 --color red' 'clear --key 0,9' "
                 "'clear --color reddish' begin clear 'show absent.png' commit | " PIPE
                 " | jq -j '.ok, \" \"'"),
        "true false false true true true false ");
    assert_same_picture(snapshot_of_key(0), last);
    assert_memory_equal(snapshot_color("panel.png", 0, 0, false), "\xFF\x2C\x2C", 3);
}

static void a_service_clears_its_keys(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("kept.pbm", picture);
    write_clip();
    start_serving("--sim icebreaker --keys sb6432:2x1 serve");
    shell_ok("icekeys show kept.pbm --key 0 --color red && icekeys blink on --key 1 && "
             "echo 'play clip.gif --key 1 --loop' | icekeys pipe");
    // The wait would never end if the clip were still looping.
    shell_ok("icekeys clear --key 1 --color '#00f' && timeout 60 icekeys wait --clips");
    assert_same_picture(page_shows(0), picture);
    assert_same_picture(page_shows(1), blank_picture(64, 32));
    assert_string_equal(page_says(".keys[].upper"), "#ff2c2c\n#2c2cff\n");

    shell_ok("icekeys clear");
    assert_same_picture(page_shows(0), blank_picture(64, 32));
    assert_string_equal(page_says(".keys[].upper"), "#ffffff\n#ffffff\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_family_returns_to_how_it_started),
        cmocka_unit_test(turned_keys_of_mixed_families_are_cleared),
        cmocka_unit_test(clips_and_scrolling_stop_on_the_cleared_keys_only),
        cmocka_unit_test(blinking_stops_on_the_cleared_keys_only),
        cmocka_unit_test(a_batch_clears_and_draws_in_one_commit),
        cmocka_unit_test(a_refused_clear_leaves_the_clip_playing),
        SERVING(a_service_clears_its_keys),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

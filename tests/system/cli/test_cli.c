// The icekeys command on a virtual board, judged by its snapshots.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#define SIM "icekeys --sim icebreaker --snapshot panel.png "
#define FFMPEG "ffmpeg -v error -y "

static void black_and_white_arrives_bit_for_bit(void **state)
{
    static const char *const conversions[] = {
        "-pix_fmt monob -f image2 -c:v png",
        "-pix_fmt rgb24 -f image2 -c:v png",
        "-pix_fmt rgba64be -f image2 -c:v png",
        "-pix_fmt gray -f gif",
        "-f image2 -c:v bmp",
        "-pix_fmt yuv420p -f yuv4mpegpipe",
    };
    static const char *const dithers[] = {"none", "ordered", "diffusion"};
    struct picture picture = random_picture(72, 48);
    append_pbm("exact.pbm", picture);
    for (size_t i = 0; i < IK_COUNT(conversions); i++) {
        shell_ok(FFMPEG "-i exact.pbm %s converted && " SIM
                        "--keys sd3624:2x2 show converted --dither %s",
                 conversions[i], dithers[i % 3]);
        assert_same_picture(read_snapshot("panel.png", 36, 24), picture);
    }
}

static void one_key_gets_the_picture_fitted_and_centred(void **state)
{
    write_file("black.pgm", "P5 1 1 255\n\0", 12);
    shell_ok("icekeys show black.pgm --background white --key=1 --keys rgb16:2x1 --sim icebreaker "
             "--snapshot panel.png");
    struct picture expected = blank_picture(64, 16);
    // A square on the glass: 16 rows of 0.66 mm are as long as 23 columns of 0.46 mm.
    for (int i = 0; i < 23 * 16; i++)
        set_dark_at(expected, 36 + i % 23, i / 23, true);
    assert_same_picture(read_snapshot("panel.png", 32, 16), expected);
}

static void transparent_is_light(void **state)
{
    shell_ok("head -c 2048 /dev/zero | " FFMPEG
             "-f rawvideo -pix_fmt rgba -s 32x16 -i - clear.png");
    shell_ok(SIM "--keys rgb16:1x1 show clear.png");
    assert_same_picture(read_snapshot("panel.png", 32, 16), blank_picture(32, 16));
}

static void color_lights_one_key_or_all(void **state)
{
    shell_ok(SIM "--keys sb6432:2x1 color '#ff0000' --key 1");
    const uint8_t *color = snapshot_color("panel.png", 0, 0, false);
    assert_color(color, 255, 255, 255);
    color = snapshot_color("panel.png", 1, 0, false);
    assert_color(color, 255, 44, 44);

    shell_ok(SIM "--keys sb6432:2x1 color blue");
    color = snapshot_color("panel.png", 0, 0, false);
    assert_color(color, 44, 44, 255);
}

enum { FRAMES = 8 };

// Writes frames.pbm and frames.pgm for one sb6432, and returns their digest and last frame.
static uint64_t write_frames(struct picture *last)
{
    uint64_t digest = DIGEST_OF_NOTHING;
    shell_ok("rm -f frames.*");
    for (int frame = 0; frame < FRAMES; frame++) {
        *last = random_picture(64, 32);
        append_pbm("frames.pbm", *last);
        append_pgm("frames.pgm", *last);
        digest = add_to_digest(digest, *last);
    }
    return digest;
}

static void streams_show_every_frame_in_order(void **state)
{
    static const char *const producers[] = {
        "cat frames.pbm", "cat frames.pgm",
        FFMPEG "-f pgm_pipe -i frames.pgm -pix_fmt yuv420p -f yuv4mpegpipe -"};
    struct picture last;
    uint64_t digest = write_frames(&last);
    for (size_t i = 0; i < IK_COUNT(producers); i++) {
        struct rig *rig = rig_alone("icebreaker --keys sb6432:1");
        const char *out = shell_ok("%s | icekeys --keys sb6432:1x1 play --fps max -", producers[i]);
        assert_contains(out, "8 frames shown, 0 dropped");
        assert_int_equal(rig_view(rig, 0).picture_digest, digest);
        rig_stop(rig);
    }
}

static double rate_in(const char *out)
{
    assert_contains(out, "frames/s in simulated time");
    return strtod(strstr(out, "dropped, ") + strlen("dropped, "), NULL);
}

static void a_clip_plays_once_with_its_own_timing(void **state)
{
    struct picture last;
    write_frames(&last);
    shell_ok(FFMPEG "-f pgm_pipe -framerate 20 -i frames.pgm -pix_fmt gray clip.gif");

    const char *out = shell_ok(SIM "--keys sb6432:1x1 play clip.gif");
    assert_contains(out, "8 frames shown, 0 dropped");
    assert_in_range(10 * rate_in(out), 197, 200);
    assert_same_picture(read_snapshot("panel.png", 64, 32), last);

    assert_in_range(rate_in(shell_ok(SIM "--keys sb6432:1x1 play clip.gif --fps 100")), 96, 100);
}

static void late_frames_are_dropped_but_never_the_last(void **state)
{
    struct picture last;
    write_frames(&last);
    const char *out = shell_ok(SIM "--keys nkk64x32:1x1 play frames.pbm --fps 1000");
    assert_null(strstr(out, " 0 dropped"));
    assert_same_picture(read_snapshot("panel.png", 64, 32), last);
}

// Waits until the key has shown something, however long that takes on this machine.
static void await_pictures(struct rig *rig, uint64_t count)
{
    for (int tries = 0; rig_view(rig, 0).pictures < count; tries++) {
        require(tries < 6000, "key 0 has not shown %d pictures", (int)count);
        nanosleep(&(struct timespec){.tv_nsec = 10000000}, NULL);
    }
}

static void a_loop_runs_until_it_is_stopped(void **state)
{
    struct picture last;
    write_frames(&last);
    struct rig *rig = rig_alone("icebreaker --keys sb6432:1");
    shell_ok("(icekeys --keys sb6432:1x1 play frames.pbm --loop >log & echo $! >pid; wait $!; "
             "echo $? >status) & until [ -s pid ]; do sleep 0.01; done");
    await_pictures(rig, 2 * FRAMES + 1);
    const char *out = shell_ok("kill $(cat pid); until [ -s status ]; do sleep 0.01; done; "
                               "cat status log");
    assert_true(strncmp(out, "0\n", 2) == 0);
    assert_contains(out, "frames shown");
    rig_stop(rig);
}

static void a_live_pipe_is_not_held_back(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("one.pbm", picture);
    struct rig *rig = rig_alone("icebreaker --keys sb6432:1");
    shell_ok("({ cat one.pbm; until [ -e enough ]; do sleep 0.01; done; } | "
             "icekeys --keys sb6432:1x1 play -; touch ended) &");
    await_pictures(rig, 1);
    assert_true(rig_shows(rig, 0, picture));
    shell_ok("touch enough; until [ -e ended ]; do sleep 0.01; done");
    rig_stop(rig);
}

static void info_describes_the_board_and_the_keys(void **state)
{
    const char *out = shell_ok("icekeys --sim icebreaker --keys sd3624:4x2 info");
    assert_contains(out, "icebreaker (sim:icebreaker)");
    assert_contains(out, "8 sd3624 keys of 36x24 pixels at 4 MHz, at most 1572.3 pictures/s");
    assert_contains(out, "144x48 pixels");
}

static void demo_reports_the_rate_at_the_pins(void **state)
{
    const char *out = shell_ok("icekeys --sim icebreaker --keys sb6432:2x1 demo");
    assert_contains(out, "Measured at the pins, in simulated time");
    assert_in_range(strtod(strstr(out, "MHz: ") + 5, NULL), 870, 917);
}

#define KEYS "icekeys --sim icebreaker --keys sb6432:4x4 "

static void wrong_calls_end_with_status_2(void **state)
{
    assert_fails(2, "no command", "--help", "icekeys");
    assert_fails(2, "unknown command \"dance\"", "--help", "icekeys dance");
    assert_fails(2, "unknown option --colour", "--help", KEYS "--colour=red info");
    assert_fails(2, "unknown board \"icestick\"", "icebreaker", "icekeys --sim icestick info");
    assert_fails(2, "not a grid", "sb6432:4x4", "icekeys --sim icebreaker --keys sb6432:4 info");
    assert_fails(2, "not a grid", "COLSxROWS", "icekeys --sim icebreaker --keys lc24:0x4 info");
    assert_fails(2, "no keys are named", "--keys", "icekeys --sim icebreaker color red");
    assert_fails(2, "--sim and --device", "keep one", KEYS "--device ib0 info");
    assert_fails(2, "--snapshot", "add --sim", "icekeys --snapshot x.png --keys lc24:1x1 info");
    assert_fails(2, "traced", "add --sim", "icekeys --trace x.vcd --keys lc24:1x1 info");
    assert_fails(2, "missing", "show FILE", KEYS "show");
    assert_fails(2, "one word too many", "quotes", KEYS "color light blue");
    assert_fails(2, "color does not take --fps", "--help", KEYS "color red --fps 3");
    assert_fails(2, "--key needs a value", "--key KEYS", KEYS "color red --key");
    assert_fails(2, "--key -1", "0 to 15", KEYS "color red --key -1");
    assert_fails(2, "--fps 0", "or max", KEYS "play x --fps 0");
    assert_fails(2, "--dither fine", "ordered", KEYS "show x --dither fine");
    assert_fails(2, "\"a?b\" is not a colour", "ff8800", KEYS "color $'a\\nb'");
    assert_fails(2, "--loop", "file", "printf 'P4 1 1 0' | " KEYS "play - --loop");
}

static void unreadable_files_end_with_status_1(void **state)
{
    assert_fails(1, "cannot read absent.png", "No such file", KEYS "show absent.png");
    assert_fails(1, "cannot read .", "directory", KEYS "show .");
    assert_fails(1, "standard input", "empty", KEYS "play -");
    assert_fails(1, "cut off", "again", "printf 'P4 64 32 abc' | " KEYS "play -");
    assert_fails(1, "megapixels", "scale", "printf 'P4 20000 20000 ' | " KEYS "show -");
    assert_fails(1, "snapshot none/x.png", "No such", KEYS "--snapshot none/x.png color red");
    assert_fails(1, "trace none/x.vcd", "No such", KEYS "--trace none/x.vcd color red");
}

static void names_and_playlists_never_lead_elsewhere(void **state)
{
    struct picture picture = random_picture(32, 16);
    append_pbm("concat:a%d|b", picture);
    shell_ok(SIM "--keys rgb16:1x1 show 'concat:a%%d|b'");
    assert_same_picture(read_snapshot("panel.png", 32, 16), picture);

    append_pbm("other.pbm", picture);
    shell_ok("printf 'ffconcat version 1.0\\nfile other.pbm\\n' >playlist");
    assert_fails(1, "is a playlist", "name the clips", KEYS "show playlist");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(black_and_white_arrives_bit_for_bit),
        cmocka_unit_test(one_key_gets_the_picture_fitted_and_centred),
        cmocka_unit_test(transparent_is_light),
        cmocka_unit_test(color_lights_one_key_or_all),
        cmocka_unit_test(streams_show_every_frame_in_order),
        cmocka_unit_test(a_clip_plays_once_with_its_own_timing),
        cmocka_unit_test(late_frames_are_dropped_but_never_the_last),
        cmocka_unit_test(a_loop_runs_until_it_is_stopped),
        cmocka_unit_test(a_live_pipe_is_not_held_back),
        cmocka_unit_test(info_describes_the_board_and_the_keys),
        cmocka_unit_test(demo_reports_the_rate_at_the_pins),
        cmocka_unit_test(wrong_calls_end_with_status_2),
        cmocka_unit_test(unreadable_files_end_with_status_1),
        cmocka_unit_test(names_and_playlists_never_lead_elsewhere),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

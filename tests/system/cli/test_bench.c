// icekeys bench on virtual boards: its rates, its clips, and its comparison with an earlier run.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#define SMALL "icekeys --sim icebreaker --keys rgb16:2x2 "

static void assert_jq(const char *path, const char *condition)
{
    struct outcome outcome = shell("jq -se '%s' %s || cat %s", condition, path, path);
    require(strcmp(outcome.out, "true\n") == 0, "not %s: %s", condition, outcome.out);
}

static void it_reaches_the_limit_and_says_what_it_measured(void **state)
{
    shell_ok("icekeys --sim icebreaker --keys sb6432:4x4 --set debounce=9 bench --json --for 15 "
             ">all.json");
    assert_jq("all.json", "map(.workload) == [\"noise\", \"scroll\", \"sparse\", \"colors\", "
                          "\"same\", \"video\", \"idle\"]");
    assert_jq("all.json",
              "all(.time == \"simulated\" and .board == \"icebreaker\" and .family == \"sb6432\" "
              "and .settings == \"debounce=9\" and .version == \"" ICEKEYS_VERSION "\")");
    assert_jq("all.json", ".[:6] | all(. as $row | .confirmed and .sustained_frames_per_s <= "
                          ".allowed_frames_per_s and "
                          ".sustained_frames_per_s <= .host_limit_frames_per_s and "
                          ".allowed_frames_per_s == .frames_per_s and "
                          "all(\"wire\", \"link\", \"board\", \"bus\"; $row[. + "
                          "\"_limit_frames_per_s\"] >= $row.frames_per_s))");
    shell_ok(
        "icekeys --sim icebreaker --keys sb6432:4x4 bench --json --workload noise >noise.json");
    assert_jq("noise.json",
              ".[0] | .frames_per_s > 895 and .frames_per_s <= 917.431 and .confirmed and "
              ".wire_limit_frames_per_s == 917.431 and .host_limit_frames_per_s > 0 and "
              "(.link_limit_frames_per_s * .bytes_per_frame / 7.5e6 - 1 | fabs) < 0.001");
    assert_jq("all.json", ".[:6] | all(.[.bound_by + \"_limit_frames_per_s\"] == "
                          "([to_entries[] | select(.key | test(\"_limit_\")).value] | min))");
    assert_jq("all.json", ".[5].bytes_per_frame < .[0].bytes_per_frame / 2");

    struct rig *rig = rig_alone("icebreaker --keys rgb16:2");
    assert_contains(shell_ok("icekeys --keys rgb16:2x1 bench --workload noise --for 50"),
                    "in real time. ");
    rig_stop(rig);
}

static void it_measures_a_clip_at_full_speed_or_paced(void **state)
{
    shell_ok(
        "ffmpeg -v error -y -f lavfi -i testsrc2=s=128x64:r=5:d=6 -pix_fmt yuv420p 'a<b&c.mp4'; "
        "ffmpeg -v error -y -i 'a<b&c.mp4' -frames:v 1 still.png");
    shell_ok(SMALL "bench --json --clip a*.mp4 >fast.json");
    assert_jq("fast.json",
              "length == 1 and (.[0] | .workload == \"clip\" and .clip == \"a<b&c.mp4\" and "
              ".frames_per_s > 3000 and .confirmed)");
    shell_ok(SMALL "bench --json --clip a*.mp4 --fps 100 >paced.json");
    assert_jq("paced.json", ".[0] | (.frames_per_s - 100 | fabs) < 3 and .latency_p99_ms < 1.5");

    assert_jq("paced.json", ".[0].allowed_frames_per_s > 3000");
    assert_contains(shell_ok(SMALL "bench --clip a*.mp4 --fps 25 --for 400"),
                    "the clip's own rate");
    shell_ok("ffmpeg -v error -i a*.mp4 -f nut - | " SMALL "bench --json --clip - >piped.json; "
             "printf '[port 0]\\nfamily=rgb16\\ngrid=1x1' | icekeys --sim icebreaker --panel "
             "/dev/stdin bench --workload noise --for 1");
    assert_jq("piped.json", ".[0] | .frames == 30 and .confirmed");

    assert_fails(2, "nothing moves in still.png", "give a video",
                 SMALL "bench --json --clip still.png");
    assert_fails(1, "none.mp4", "check its name", SMALL "bench --json --clip none.mp4");
    assert_fails(2, "--fps is for a clip", "--clip", SMALL "bench --fps 60");

    shell_ok(SMALL "bench --clip a*.mp4 --workload same --for 5 --plot plot.svg");
    const char *plot = shell_ok("cat plot.svg");
    assert_contains(plot, ">a&#60;b&#38;c.mp4</text>");
    assert_contains(plot, ">same</text>");
    assert_null(strstr(plot, "nan"));
    assert_int_equal(shell(SMALL "bench --workload same --for 5 --plot no/plot.svg").status, 1);
}

static void it_compares_with_an_earlier_run(void **state)
{
    shell_ok(SMALL "--set clock=2M bench --json --workload noise --for 10 >old.json");
    struct outcome outcome =
        shell(SMALL "bench --json --workload noise --for 10 --compare old.json >new.json");
    assert_contains(outcome.err, "the earlier run had settings \"clock=2M\"");
    assert_jq("new.json", "(.[0].change.frames_per_s - 1 | fabs) < 0.1");

    const char first_release[] = "{\"workload\":\"noise\",\"frames_per_s\":10000}\r\n\n";
    write_file("old.json", first_release, strlen(first_release));
    const char *out = shell_ok(SMALL "bench --workload noise --for 10 --compare old.json");
    assert_contains(out, "% from 10000 frames/s");
    assert_contains(out, " -5");
    assert_contains(shell(SMALL "bench --workload noise --for 1 --compare old.json").err,
                    "before 1.2.0");
    assert_contains(shell_ok(SMALL "bench --workload same --for 1 --compare old.json"),
                    "not in the earlier run");

    write_file("old.json", "[1]\n", 4);
    assert_fails(1, "line 1 of old.json", "bench --json", SMALL "bench --compare old.json");
    assert_fails(1, "cannot read gone.json", "name", SMALL "bench --compare gone.json");
}

// NKK keys are idle during the pause after the last picture, which must count all the same.
static void even_a_short_run_stays_below_the_wires_limit(void **state)
{
    shell_ok("icekeys --sim icebreaker --keys nkk64x32:1x1 bench --json --workload noise --for 1 "
             ">nkk.json");
    assert_jq("nkk.json", ".[0] | .frames_per_s / .wire_limit_frames_per_s | . > 0.98 and . <= 1");
}

// Decoding takes far longer than sending such a small picture, on any computer.
static void a_slow_host_lowers_only_the_sustained_rate(void **state)
{
    shell_ok("ffmpeg -v error -y -f lavfi -i testsrc2=s=3840x2160:r=1:d=10 -c:v png large.mkv");
    shell_ok(SMALL "bench --json --clip large.mkv >large.json");
    assert_jq("large.json", ".[0] | .bound_by == \"host\" and .allowed_frames_per_s > 1500 and "
                            ".sustained_frames_per_s < .allowed_frames_per_s / 2");
}

static void boards_on_one_bus_have_its_limit(void **state)
{
    shell_ok("icekeys --sim icebreaker:12 --keys sb6432:16x12 bench --json --workload noise --for "
             "1 >bus.json");
    assert_jq("bus.json", ".[0] | .frames_per_s < .bus_limit_frames_per_s and "
                          "(.bus_limit_frames_per_s * .bytes_per_frame / 40e6 - 1 | fabs) < 0.001");
}

static void the_table_has_one_header_and_ends_with_advice(void **state)
{
    const char *table =
        shell_ok("icekeys --sim icebreaker --keys nkk64x32:1x1 bench --workload noise --for 1");
    assert_contains(
        table,
        "\n\nworkload      allowed sustained   wire*   link*    host  board*    bus* bound by ");
    assert_contains(table, " x 1 master*\nnoise ");
    assert_contains(table, "for noise. Its limit is the keys' pause after each picture, which "
                           "--set gap= can shorten.\n");
}

static void progress_is_shown_only_on_a_terminal(void **state)
{
    assert_string_equal(shell(SMALL "bench --for 1").err, "");
    const char *screen = shell_ok("script -qec '" SMALL "bench --for 1' /dev/null </dev/null");
    assert_contains(screen, "\rscroll (2 of 6): 0%, about 0:");
    assert_contains(screen, "\r\033[Kscroll ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_reaches_the_limit_and_says_what_it_measured),
        cmocka_unit_test(it_measures_a_clip_at_full_speed_or_paced),
        cmocka_unit_test(it_compares_with_an_earlier_run),
        cmocka_unit_test(even_a_short_run_stays_below_the_wires_limit),
        cmocka_unit_test(a_slow_host_lowers_only_the_sustained_rate),
        cmocka_unit_test(boards_on_one_bus_have_its_limit),
        cmocka_unit_test(the_table_has_one_header_and_ends_with_advice),
        cmocka_unit_test(progress_is_shown_only_on_a_terminal),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

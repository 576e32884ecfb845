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
    assert_jq("all.json",
              ".[0] | .frames_per_s > 895 and .frames_per_s < 935 and .confirmed and "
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
              ".frames_per_s > 3000 and (.confirmed | not))");
    shell_ok(SMALL "bench --json --clip a*.mp4 --fps 100 >paced.json");
    assert_jq("paced.json", ".[0] | (.frames_per_s - 100 | fabs) < 3 and .latency_p99_ms < 1.5");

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
    assert_contains(shell_ok(SMALL "bench --workload same --for 1 --compare old.json"),
                    "not in the earlier run");

    write_file("old.json", "[1]\n", 4);
    assert_fails(1, "line 1 of old.json", "bench --json", SMALL "bench --compare old.json");
    assert_fails(1, "cannot read gone.json", "name", SMALL "bench --compare gone.json");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_reaches_the_limit_and_says_what_it_measured),
        cmocka_unit_test(it_measures_a_clip_at_full_speed_or_paced),
        cmocka_unit_test(it_compares_with_an_earlier_run),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

#include "tests/support/picture_files.h"
#include "tests/support/shell.h"

#define PIPE "icekeys --sim icebreaker --keys sb6432:2x1 --snapshot panel.png pipe"

static void each_line_gets_a_reply_and_a_bad_one_stops_nothing(void **state)
{
    static const char lines[] =
        "color red --key 0\r\n\n# a comment\ncolour red\ntext 'open\nshow -\n"
        "color blue --sim hx8k\nshow \"a\\\"\xFF.png\"\nte\0xt\nbench\ncolor blue --key 1";
    write_file("lines", lines, sizeof lines - 1);
    assert_string_equal(shell_ok(PIPE " <lines >replies && iconv -f UTF-8 -t UTF-8 replies | jq -j "
                                      "'.line, \":\", .ok, \" \"'"),
                        "1:true 4:false 5:false 6:false 7:false 8:false 9:false 10:false 11:true ");
    assert_contains(shell_ok("jq -r 'select(.line == 8).error' replies"), "a\"");
    assert_memory_equal(snapshot_color("panel.png", 0, 0, false), "\xFF\x2C\x2C", 3);
    assert_memory_equal(snapshot_color("panel.png", 1, 0, false), "\x2C\x2C\xFF", 3);
}

static void an_endless_line_is_one_error(void **state)
{
    assert_string_equal(
        shell_ok("{ head -c 3000000 /dev/zero | tr '\\0' a; echo; echo noop; } | " PIPE),
        "{\"line\":1,\"ok\":false,\"error\":\"the line is too long: keep it within 65536 "
        "bytes\"}\n{\"line\":2,\"ok\":true}\n");
}

static void events_and_results_come_as_json(void **state)
{
    const char *out = shell_ok("printf 'ids --key 1\\nwatch --for 400\\n' | " PIPE
                               " --press 1@200+50 | jq -c 'del(.time_us, .serial)'");
    assert_string_equal(
        out,
        "{\"key\":1,\"id\":\"SB6432\"}\n{\"line\":1,\"ok\":true}\n"
        "{\"key\":1,\"event\":\"down\"}\n{\"key\":1,\"event\":\"up\"}\n{\"line\":2,\"ok\":true}\n");
}

static void clips_play_behind_later_lines_and_to_their_end(void **state)
{
    const struct gif_frame frames[] = {{random_picture(64, 32), 0, 0, GIF_KEEP, 100},
                                       {random_picture(64, 32), 0, 0, GIF_KEEP, 100}};
    write_gif("clip.gif", frames, 2);
    shell_ok("printf 'play clip.gif --key 0 --loop\\nplay clip.gif --key 1\\n' | " PIPE);
    assert_same_picture(part_of(read_snapshot("panel.png", 64, 32), 64, 0, 64, 32),
                        frames[1].picture);
}

static void a_line_that_one_key_refuses_changes_no_key(void **state)
{
    static const char panel[] = "[port 0]\nfamily=sd3624\ngrid=1x1\n[port 1]\nfamily=nkk64x32\n"
                                "grid=1x1\n[port 2]\nfamily=sb6432\ngrid=1x1\n";
    static const char lines[] =
        "color red --lower red --key 0,1\nmode --backlight off --key 0,2,1\n"
        "mode --backlight off --positive off --key 0,2\nreset --key 1,2\n"
        "raw '41 30' --key 0,1\ntext '' --key 2\n";
    write_file("mixed.ini", panel, sizeof panel - 1);
    write_file("lines", lines, sizeof lines - 1);
#define MIXED "icekeys --sim hx8k --panel mixed.ini pipe --snapshot "
    assert_string_equal(shell_ok(MIXED "refused.png <lines | jq -j '.ok, \" \"'"),
                        "false false false false false true ");
    shell_ok("tail -1 lines | " MIXED "plain.png && cmp refused.png plain.png");
}

static void the_example_script_follows_a_press(void **state)
{
    // setsid gives the script and its icekeys a process group to end together.
    assert_string_equal(
        shell_ok(
            "mkfifo said; setsid " SOURCE
            "/host/examples/tally.sh --sim icebreaker --keys sb6432:4x1 --press 2@300+50 >said & "
            "head -1 said; kill -- -$!"),
        "Camera 3 is on air.\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_line_gets_a_reply_and_a_bad_one_stops_nothing),
        cmocka_unit_test(an_endless_line_is_one_error),
        cmocka_unit_test(events_and_results_come_as_json),
        cmocka_unit_test(clips_play_behind_later_lines_and_to_their_end),
        cmocka_unit_test(a_line_that_one_key_refuses_changes_no_key),
        cmocka_unit_test(the_example_script_follows_a_press),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

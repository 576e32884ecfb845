// Tests "icekeys pipe": its replies, events, clips and batches.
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
        shell_ok("{ head -c 20000000 /dev/zero | tr '\\0' a; echo; echo noop; } | " PIPE),
        "{\"line\":1,\"ok\":false,\"error\":\"the line is too long: keep it within 4194304 "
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

static const char *const BEFORE = "text Kept --key 0\ncolor red --key 0\n";

static void a_refused_line_or_batch_changes_nothing(void **state)
{
    static const char *const refused[] = {
        "play --loop clip.gif --key 0 missing.gif --key 1\n",
        "show missing.png --key 0 --color blue\n",
        "show /dev/stdin --key 0\n",
        "show data:;base64,%%% --key 0\n",
        "begin\ntext Lost\nplay --loop clip.gif\nblink on\nbrightness 5\nshow missing\ncommit\n",
        "begin\ncolor blue\ncolour blue\ncommit\n",
        "begin\ncolor blue\nresync\ncommit\n",
        "begin\ncolor blue\nabort\ncommit\n",
    };
    const struct gif_frame frames[] = {{random_picture(64, 32), 0, 0, GIF_KEEP, 20},
                                       {random_picture(64, 32), 0, 0, GIF_KEEP, 20}};
    write_gif("clip.gif", frames, 2);
    write_text("lines", BEFORE);
    shell_ok(PIPE " <lines && mv panel.png before.png");
    for (size_t i = 0; i < IK_COUNT(refused); i++) {
        write_text("lines", text_of("%s%swatch --for 50\n", BEFORE, refused[i]));
        require(
            shell(PIPE
                  " <lines | jq -es '.[-2].ok == false and .[-1].ok' && cmp panel.png before.png")
                    .status == 0,
            "%s", refused[i]);
    }
}

static void a_batch_is_one_commit(void **state)
{
    // The key model counts the pictures that it receives, so an intermediate one would be noticed.
    write_text("lines",
               "noop\nwait\nbegin\ntext A --key 0\ntext B --key 0\ntext C --key 0\ncommit\n");
    write_text("fewer", "noop\nwait\ntext C --key 0\n");
    assert_string_equal(shell_ok("edges() { " PIPE
                                 " --trace t.vcd <$1 >/dev/null; grep -c '^[01b]' t.vcd; }; "
                                 "sed '/begin/d; /commit/d' lines >apart; a=$(edges lines) "
                                 "b=$(edges fewer) c=$(edges apart); "
                                 "echo $((a == b)) $((c > a))"),
                        "1 1\n");
}

static void a_data_uri_stands_for_a_file_and_color_comes_with_it(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("sent.pbm", picture);
    shell_ok("echo \"show data:image/x-portable-bitmap;base64,$(base64 -w0 sent.pbm) --key 1 "
             "--color blue\" | " PIPE " | jq -e .ok");
    assert_same_picture(part_of(read_snapshot("panel.png", 64, 32), 64, 0, 64, 32), picture);
    assert_memory_equal(snapshot_color("panel.png", 1, 0, false), "\x2C\x2C\xFF", 3);
}

static void a_stalled_clip_holds_up_only_itself(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("late.pbm", picture);
    // The frame is written only once the later line and the press have been answered.
    assert_string_equal(shell_ok("mkfifo stalled; printf 'play stalled --key 1\\nnoop\\n' | " PIPE
                                 " --press 0@200+50 | jq --unbuffered -r '.event // .ok' | "
                                 "{ for i in 1 2 3; do read -r said; echo $said; done; cat "
                                 "late.pbm >stalled; cat >/dev/null; }"),
                        "true\ntrue\ndown\n");
    assert_same_picture(part_of(read_snapshot("panel.png", 64, 32), 64, 0, 64, 32), picture);
}

static void a_panel_file_sets_key_timers_and_start_shows_it_again(void **state)
{
    write_text("timers.ini",
               "[panel]\nhold = 150\nsleep = 100\nsleep-brightness = 100\n[port 0]\nfamily = "
               "sb6432\ngrid = 2x1\n[key 1]\nname = shift\ncolor = blue\n");
    write_text("lines", "color red\nwake\nwatch --for 80\nheld\nstart\nwatch --for 400\n");
    assert_string_equal(
        shell_ok(
            "icekeys --sim icebreaker --panel timers.ini --snapshot panel.png --press shift@40+200 "
            "pipe <lines | jq -cj 'select(.ok != true) | .event // .held // .error'"),
        "down[1]holdupsleep");
    assert_memory_equal(snapshot_color("panel.png", 1, 0, false), "\x2C\x2C\xFF", 3);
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
        cmocka_unit_test(a_refused_line_or_batch_changes_nothing),
        cmocka_unit_test(a_batch_is_one_commit),
        cmocka_unit_test(a_data_uri_stands_for_a_file_and_color_comes_with_it),
        cmocka_unit_test(a_stalled_clip_holds_up_only_itself),
        cmocka_unit_test(a_panel_file_sets_key_timers_and_start_shows_it_again),
        cmocka_unit_test(the_example_script_follows_a_press),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

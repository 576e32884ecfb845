// How the command treats its surroundings: file descriptors, output files and terminals.
#include "tests/support/shell.h"

#define PANEL "icekeys --sim icebreaker --keys sb6432:2x1 "

static void closed_standard_descriptors_never_become_ours(void **state)
{
    shell_ok("echo 'color red' | " PANEL "pipe >&-");
    shell_ok(PANEL "text '\xF0\x9F\x8E\xA5 \xF4\x8F\xBF\xBD' 2>&-");
    shell_ok(PANEL "pipe <&-");
}

static void output_that_cannot_be_written_is_a_failure(void **state)
{
    assert_fails(1, "standard output", "No space left", PANEL "info --json >/dev/full");
    assert_fails(1, "standard output", "No space left", PANEL "watch --press 0@10+30 >/dev/full");
    assert_fails(1, "standard output", "No space left", "echo noop | " PANEL "pipe >/dev/full");
}

static void a_failed_snapshot_leaves_the_old_file(void **state)
{
    write_text("old.png", "precious");
    assert_fails(1, "old.png", "too large",
                 "(ulimit -f 1; " PANEL "text Hello --snapshot old.png)");
    assert_string_equal(shell_ok("cat old.png*"), "precious");
}

static void a_name_cannot_steer_the_terminal(void **state)
{
    write_text("sly.ini", "[port 0]\nfamily = sb6432\ngrid = 1x1\n[key 0]\nname = a\x1B[2Jb\xC2\x9B"
                          "c\n");
    const char *said =
        shell_ok("icekeys --sim icebreaker --panel sly.ini watch --press 0@150+30 --for 200 2>&1");
    assert_contains(said, "down");
    assert_null(strpbrk(said, "\x1B\x9B"));
}

static void sixteen_full_boards_are_one_panel(void **state)
{
    shell_ok("for b in $(seq 16); do printf '[board]\\nserial = b%%d\\n[port 0]\\nfamily = "
             "sb6432\\ngrid = 16x16\\n' $b; done >full.ini");
    assert_string_equal(
        shell_ok(
            "icekeys --sim icebreaker-wall --panel full.ini info --json | jq -s 'map(.key) | max'"),
        "4095\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(closed_standard_descriptors_never_become_ours),
        cmocka_unit_test(output_that_cannot_be_written_is_a_failure),
        cmocka_unit_test(a_failed_snapshot_leaves_the_old_file),
        cmocka_unit_test(a_name_cannot_steer_the_terminal),
        cmocka_unit_test(sixteen_full_boards_are_one_panel),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// The help, and what is made from it: the man page and Bash completion. Its examples are run too.
#include "cli/table.h"
#include "tests/support/picture_files.h"
#include "tests/support/served.h"

#include <netinet/in.h>
#include <unistd.h>

// The names in the table of commands, sorted, with a line for each.
static char *sorted_command_names(void)
{
    char *names = "";
    for (const struct command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        names = text_of("%s %s", names, command->name);
    return text_of("%s", shell_ok("printf '%%s\\n' %s | sort", names));
}

static void the_overview_names_every_command_on_one_screen(void **state)
{
    const char *names = sorted_command_names();
    assert_string_equal(shell_ok("icekeys --help | tee overview | grep '^  ' | cut -c -24 | "
                                 "grep -o '[a-z-]*' | sort"),
                        names);
    assert_in_range(strtol(shell_ok("wc -l <overview"), NULL, 10), 1, 45);
    assert_string_equal(shell_ok("grep ':$' overview"),
                        "Drawing and lighting:\nReading presses:\n"
                        "Keeping a panel open and sharing it:\nSetting up and diagnosing:\n"
                        "Commands for particular key families:\n");
    shell_ok("grep 'icekeys help COMMAND$' overview && grep 'icekeys help options$' overview");
    shell_ok("icekeys help | cmp - overview && icekeys -h | cmp - overview");
}

static void no_line_is_wider_than_80_columns(void **state)
{
    assert_string_equal(shell_ok("{ icekeys help; icekeys help all; } | awk 'length > 80'"), "");
}

static void each_command_has_its_own_help(void **state)
{
    for (const struct command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        const char *name = command->name;
        shell_ok("icekeys help %s >help && icekeys %s --help | cmp - help && "
                 "grep -Eq '^Usage: icekeys %s( |$)' help && grep -qx Example: help",
                 name, name, name);
    }
    assert_string_equal(shell_ok("icekeys color --help | grep -o '^  --[a-z]*'"),
                        "  --key\n  --lower\n");
    assert_contains(shell_ok("icekeys help play"), "play FILE|URL|-");
    assert_contains(shell_ok("icekeys help blink"), "needs a panel that stays open");
}

static void assert_sentences(const char *text)
{
    require(text[0] >= 'A' && text[0] <= 'Z' && text[strlen(text) - 1] == '.',
            "\"%s\" is not made of full sentences", text);
}

static void descriptions_are_sentences_and_each_value_has_a_default(void **state)
{
    for (int id = 0; id < OPTION_COUNT; id++) {
        assert_sentences(OPTIONS[id].help.text);
        assert_int_equal(!OPTIONS[id].help.default_value, !OPTIONS[id].value);
    }
    for (const struct command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++) {
        assert_sentences(command->description);
        for (int id = 0; id < OPTION_COUNT; id++) {
            if (!command->option_help[id].text)
                continue;
            assert_true(command->options[id]);
            assert_sentences(command->option_help[id].text);
            assert_int_equal(!command->option_help[id].default_value, !OPTIONS[id].value);
        }
    }
}

static void an_option_is_described_as_its_command_uses_it(void **state)
{
#define FIT_OF(command) "icekeys help " command " | grep -A 3 '^  --fit' | tr -s ' \\n' ' '"
    assert_contains(shell_ok(FIT_OF("show")), "The default is fit. ");
    assert_contains(shell_ok(FIT_OF("bench")), "The default is fill. ");
}

static void help_options_has_the_panel_options_and_every_setting(void **state)
{
    assert_string_equal(shell_ok("icekeys help options | grep -o '^  --[a-z-]*' | xargs"),
                        "--sim --device --keys --panel --gap --set --snapshot --trace --press "
                        "--usb-delay --usb-jitter --usb-buses --socket --version --help\n");
    // The library lists its settings when it refuses one.
    shell_ok("diff <(icekeys help options | sed -n 's/^  \\([a-z-]*\\)=.*/\\1/p') "
             "<(icekeys --sim icebreaker --keys lc24:1x1 --set x=1 info 2>&1 | "
             "sed 's/.*choose from //; s/, /\\n/g')");
}

static void a_mistyped_name_gets_a_suggestion(void **state)
{
    assert_fails(2, "colour", "did you mean color?", "icekeys colour red");
    assert_fails(2, "colour", "did you mean color?", "icekeys help colour");
    assert_fails(2, "optoins", "did you mean options?", "icekeys help optoins");
    assert_fails(2, "unknown command \"dance\"", "--help", "icekeys help dance");
    assert_fails(2, "\"show\"", "one word too many", "icekeys help text show");
}

static void help_opens_no_board_and_no_service(void **state)
{
    shell_ok("icekeys help text >help && "
             "icekeys --device absent --keys sb6432:4x4 help text | cmp - help && "
             "icekeys --socket absent help text | cmp - help");
    start_serving("--sim icebreaker --keys sb6432:1x1 serve");
    shell_ok("icekeys help text | cmp - help");
}

static void a_pipe_refuses_help_in_json_and_carries_on(void **state)
{
    assert_string_equal(
        shell_ok("printf '%%s\\n' help 'help text' 'noop --help' noop | "
                 "icekeys --sim icebreaker --keys sb6432:1x1 pipe | jq -r '.error // .ok'"),
        "help does not work in a pipe: run it on its own\n"
        "help does not work in a pipe: run it on its own\n"
        "--help does not work in a pipe: run \"icekeys help noop\" on its own\ntrue\n");
}

// ---- The examples

// Listens on a free port of 127.0.0.1, and returns the socket.
static int listen_on_free_port(int *port)
{
    struct sockaddr_in address = {AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t length = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(listener, (struct sockaddr *)&address, length), 0);
    assert_int_equal(listen(listener, 8), 0);
    assert_int_equal(getsockname(listener, (struct sockaddr *)&address, &length), 0);
    *port = ntohs(address.sin_port);
    return listener;
}

static bool opens_its_own_panel(const struct command *command)
{
    return strstr(command->example, " --keys ") || strstr(command->example, " --panel ");
}

static bool runs_until_stopped(const struct command *command)
{
    return strstr(command->description, "until stopped");
}

// Runs the example as the help prints it, after the sed script `edits`.
static void run_example(const struct command *command, const char *edits)
{
    shell_ok("icekeys help %s | sed '1,/^Example:$/d; /^$/,$d; %s' >example && "
             "grep -qw -- %s example",
             command->name, edits, command->name);
    // Once SIGTERM is among the signals that the process catches, it has accepted its arguments.
    const char *run_and_stop =
        "bash -c \"exec $(cat example)\" & "
        "while kill -0 $! && ! grep -qs '^SigCgt:.*[4-7c-f]...$' /proc/$!/status || "
        "grep -qsx bash /proc/$!/comm; do sleep 0.05; done; kill $! && wait $!";
    struct outcome outcome =
        shell("%s", runs_until_stopped(command) ? run_and_stop : "bash -o pipefail example");
    require(outcome.status == 0 && !strstr(outcome.out, "\"ok\":false"),
            "the example of %s ends with %d: %s%s", command->name, outcome.status, outcome.out,
            outcome.err);
}

static void examples_that_name_their_keys_work_on_a_virtual_board(void **state)
{
    const struct gif_frame frames[] = {{random_picture(64, 32), 0, 0, GIF_KEEP, 20},
                                       {random_picture(64, 32), 0, 0, GIF_KEEP, 20}};
    write_gif("intro.gif", frames, 2);
    write_drawing("logo.svg", "<circle cx='50' cy='50' r='40'/>", NULL, 0);
    write_text("console.ini", "[port 0]\nfamily = sb6432\ngrid = 2x1\n[key 0]\nlabel = Live\n");
    int companion_port = 0, free_port = 0, companion = listen_on_free_port(&companion_port);
    close(listen_on_free_port(&free_port));
    char edits[256];
    snprintf(edits, sizeof edits,
             "s/icekeys --\\(keys\\|panel\\)/icekeys --sim icebreaker --\\1/; "
             "s/studio-pc/127.0.0.1:%d/; s/:9000/:%d/",
             companion_port, free_port);
    for (const struct command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        if (opens_its_own_panel(command))
            run_example(command, edits);
    close(companion);
}

static void the_other_examples_work_beside_a_service(void **state)
{
    start_serving("--sim icebreaker --keys sb6432:4x4 serve");
    const struct command *flash = command_named("flash");
    for (const struct command *command = COMMANDS; command < COMMANDS + COMMAND_COUNT; command++)
        if (!opens_its_own_panel(command) && command != flash)
            run_example(command, "");
    // This refusal comes only after the arguments have been accepted.
    assert_fails(2, "a virtual board needs no flashing", "--sim",
                 text_of("%s --sim icebreaker", flash->example));
}

// ---- The man page and completion

// This reads the roff source without its escapes. tests/install checks how man renders it.
static void the_man_page_has_every_word_of_the_help(void **state)
{
    const char *names = sorted_command_names();
    shell_ok(
        "'" SOURCE "/scripts/man-page' icekeys '" SOURCE "/host/system/icekeys.1' | "
        "sed -E 's/\\\\(f[BIR]|&)//g; s/\\\\-/-/g; s/\\\\\\(aq/\\x27/g; s/\\\\e/\\\\/g' >page");
    assert_string_equal(
        shell_ok("grep -B 1 -x '.RS 4' page | sed -n 's/^icekeys \\([a-z-]*\\).*/\\1/p' | sort"),
        names);
    assert_contains(shell_ok("cat page"), "\n.SS Reading presses\n.PP\nicekeys watch ");
    assert_string_equal(shell_ok("words() { tr -s ' =:' '\\n' | sort -u; }; "
                                 "comm -23 <(icekeys help all | words) <(words <page) | xargs"),
                        "Options Usage\n");
}

// Returns what Bash offers for the last word, with a line for each. A final _ is an empty word.
static const char *completions_of(const char *line)
{
    return shell_ok(". '" SOURCE "/host/system/completion.bash'; COMP_WORDS=(icekeys %s); "
                    "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); "
                    "_icekeys icekeys \"${COMP_WORDS[-1]%%_}\" \"${COMP_WORDS[-2]}\"; "
                    "printf '%%s\\n' \"${COMPREPLY[@]}\"",
                    line);
}

static void completion_knows_every_command_and_option(void **state)
{
    const char *names = sorted_command_names();
    assert_string_equal(completions_of("_"), names);
    char *options = "";
    for (int id = 0; id < OPTION_COUNT; id++)
        options = text_of("%s --%s", options, OPTIONS[id].name);
    options = text_of("%s", shell_ok("printf '%%s\\n' %s | sort", options));
    assert_string_equal(completions_of("--"), options);

    assert_string_equal(completions_of("--sim hx8k cl"), "clear\n");
    assert_string_equal(completions_of("help c"), "clear\ncolor\ncommit\ncompanion\n");
    assert_string_equal(completions_of("help op"), "options\n");
    assert_string_equal(completions_of("help flash _"), "\n");
    assert_string_equal(completions_of("text help _"), "\n");
    assert_string_equal(completions_of("flash hx"), "hx8k\n");
    assert_string_equal(completions_of("show --dither _"), "diffusion\nnone\nordered\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_overview_names_every_command_on_one_screen),
        cmocka_unit_test(no_line_is_wider_than_80_columns),
        cmocka_unit_test(each_command_has_its_own_help),
        cmocka_unit_test(descriptions_are_sentences_and_each_value_has_a_default),
        cmocka_unit_test(an_option_is_described_as_its_command_uses_it),
        cmocka_unit_test(help_options_has_the_panel_options_and_every_setting),
        cmocka_unit_test(a_mistyped_name_gets_a_suggestion),
        SERVING(help_opens_no_board_and_no_service),
        cmocka_unit_test(a_pipe_refuses_help_in_json_and_carries_on),
        cmocka_unit_test(examples_that_name_their_keys_work_on_a_virtual_board),
        SERVING(the_other_examples_work_beside_a_service),
        cmocka_unit_test(the_man_page_has_every_word_of_the_help),
        cmocka_unit_test(completion_knows_every_command_and_option),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

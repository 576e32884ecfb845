// Tests "icekeys serve" with ordinary commands, and with clients that behave badly.
#include "tests/support/rig.h"
#include "tests/support/served.h"
#include "tests/support/service_client.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#define SERVICE "--sim icebreaker --keys sb6432:2x1 serve"

static void ordinary_commands_find_it_and_need_no_keys(void **state)
{
    struct picture first = random_picture(64, 32), second = random_picture(64, 32);
    shell_ok("mkdir elsewhere");
    append_pbm("elsewhere/it's \"a\" file.pbm", first);
    append_pbm("second.pbm", second);
    write_text("named.ini", "[port 0]\nfamily = sb6432\ngrid = 2x1\n[key 1]\nname = cam1\n");
    start_serving("--sim icebreaker --panel named.ini serve");
    shell_ok("cd elsewhere; icekeys show it* --key cam1 --color red; cat ../second.pbm | icekeys "
             "show - --key 0");
    assert_same_picture(page_shows(1), first);
    assert_same_picture(page_shows(0), second);
    assert_string_equal(page_says(".keys[1].upper"), "#ff2c2c\n");

    shell_ok("cd elsewhere; echo \"show '../second.pbm' --key 1\" | icekeys pipe | jq -e .ok");
    assert_same_picture(page_shows(1), second);
    assert_fails(2, "cam2", "panel file", "icekeys text x --key cam2");
    assert_fails(1, "missing.png", "No such file", "icekeys show missing.png");
    assert_fails(1, "running", "already", "icekeys " SERVICE);
}

static void a_label_reaches_the_service_as_one_word(void **state)
{
#define SLY "text $'it\\'s \"x\"\\ncolor red' --key 0"
    start_serving(SERVICE);
    shell_ok("icekeys " SLY
             " && icekeys --sim icebreaker --keys sb6432:1x1 --snapshot direct.png " SLY);
    assert_same_picture(page_shows(0), read_snapshot("direct.png", 64, 32));
    assert_string_equal(page_says(".keys[0].upper"), "#ffffff\n");
}

static void every_client_gets_the_events_and_learns_what_is_held(void **state)
{
    start_serving(SERVICE);
    int early[] = {join_service(), join_service()};
    shell_ok(POST "keys/1/down");
    for (int i = 0; i < 2; i++)
        assert_contains(next_line(early[i]), "\"key\":1,\"event\":\"down\"");
    assert_string_equal(shell_ok("icekeys held"), "{\"held\":[1]}\n");
    shell_ok(POST "boards/0/unplug");
    for (int i = 0; i < 2; i++) {
        assert_contains(next_line(early[i]), "\"key\":1,\"event\":\"up\"");
        assert_contains(next_line(early[i]), "\"event\":\"lost\"");
    }
    assert_contains(shell_ok("icekeys color blue --key 0 2>&1"), "once their board is back");
    shell_ok(POST "boards/0/plug");
    assert_contains(next_line(early[0]), "\"event\":\"back\"");
    shell_ok("icekeys wait");
    assert_string_equal(page_says(".keys[0].upper"), "#2c2cff\n");
    close(early[0]);
    close(early[1]);
}

static void an_open_batch_does_not_affect_other_clients(void **state)
{
    start_serving(SERVICE);
    int slow = join_service(), dying = join_service();
    say(slow, "begin\ncolor red --key 0\n");
    say(dying, "begin\ncolor green\ncommit");
    for (int line = 0; line < 2; line++)
        assert_contains(next_line(slow), "true");
    close(dying);
    shell_ok("icekeys color blue --key 1");
    assert_string_equal(page_says(".keys[].upper"), "#ffffff\n#2c2cff\n");
    say(slow, "commit\n");
    assert_contains(next_line(slow), "true");
    assert_string_equal(page_says(".keys[].upper"), "#ff2c2c\n#2c2cff\n");
    close(slow);
}

static void a_client_that_floods_without_reading_is_throttled(void **state)
{
    static char lines[65536];
    for (size_t i = 0; i < sizeof lines; i++)
        lines[i] = "held   \n"[i % 8];
    start_serving(SERVICE);
    int flood = connect_to_service(), polite = join_service();
    size_t sent = 0;
    for (struct pollfd room = {flood, POLLOUT, 0}; poll(&room, 1, 1500) == 1;) {
        ssize_t count = send(flood, lines, sizeof lines, MSG_DONTWAIT | MSG_NOSIGNAL);
        sent += count > 0 ? (size_t)count : 0;
        require(sent < 4 << 20, "the service keeps taking lines whose replies go unread");
    }
    say(polite, "color red\n");
    assert_string_equal(next_line(polite), "{\"line\":2,\"ok\":true}");
    shell_ok(POST "keys/0/down");
    assert_contains(next_line(polite), "down");
    close(flood);
    close(polite);
}

static void a_client_that_never_reads_its_events_is_dropped(void **state)
{
    start_serving(SERVICE);
    int deaf = join_service();
    shell_ok("yes $'sleep now --brightness 100\\nwake' | head -n 40000 | icekeys pipe >/dev/null; "
             "grep -q 'stopped reading its events' served.log");
    char events[65536];
    while (read(deaf, events, sizeof events) > 0) {
    }
    close(deaf);
}

// The service reads nothing while it watches, so one of these lengths just fills the socket.
static void a_pipe_may_end_while_its_socket_is_full(void **state)
{
    start_serving(SERVICE);
    shell_ok(
        "for n in {8..24}; do "
        "{ echo 'watch --for 500'; yes \"$(printf %%1023s)\" | head -n $((16 * n - 1)); } >$n; "
        "icekeys pipe <$n >/dev/null & pipes+=($!); done; "
        "for pipe in ${pipes[@]}; do wait $pipe || exit 1; done");
}

static void an_endless_line_takes_no_memory(void **state)
{
    static char letters[1 << 20];
    memset(letters, 'a', sizeof letters - 1);
    start_serving(SERVICE);
    int client = join_service();
    long before = served_memory_kb();
    for (int i = 0; i < 200; i++)
        say(client, letters);
    say(client, "\n");
    assert_contains(next_line(client), "too long");
    assert_in_range(served_memory_kb(), 0, before + 40000);
    close(client);
}

static void one_client_too_many_is_told_so(void **state)
{
    int clients[64];
    start_serving(SERVICE);
    for (int i = 0; i < 64; i++)
        clients[i] = join_service();
    assert_fails(1, "all the clients", "close one", "icekeys color red");
    for (int i = 0; i < 64; i++)
        close(clients[i]);
    shell_ok("icekeys color red");
}

static void only_its_owner_or_a_named_group_has_the_socket(void **state)
{
    start_serving(SERVICE);
    assert_string_equal(shell_ok("stat -c %%a *.service"), "600\n");
    stop_serving(NULL);
    start_serving(SERVICE " --socket shared --group $(id -gn)");
    assert_string_equal(shell_ok("stat -c %%a shared; icekeys held --socket shared"),
                        "660\n{\"held\":[]}\n");
    stop_serving(NULL);
    assert_string_equal(shell_ok("find . -type s"), "");
    assert_fails(2, "no group", "nobody-at-all", "icekeys " SERVICE " --group nobody-at-all");
    assert_fails(2, "stays open", "icekeys serve", "icekeys blink on");
}

static void the_page_watches_a_real_panel_and_cannot_touch_it(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:2");
    struct picture picture = random_picture(64, 32);
    append_pbm("real.pbm", picture);
    start_serving("--keys sb6432:2x1 serve");
    shell_ok("icekeys show real.pbm --key 1 --color red");
    assert_true(rig_shows(rig, 1, picture));
    assert_same_picture(page_shows(1), picture);
    assert_string_equal(page_says(".source, .keys[1].upper"), "hardware\n#ff2c2c\n");
    assert_contains(shell_ok(POST "keys/1/picture --data-binary @real.pbm"), "only watches");
    stop_serving(NULL);
    rig_stop(rig);
}

// The live panel goes first, so that it is not left running if the service fails as it stops.
static int stop_with_live_panel(void **state)
{
    shell_ok("kill $(cat live.pid); "
             "timeout 60 sh -c 'while [ -e icekeys-*.socket ]; do sleep 0.05; done'");
    return stop_serving(state);
}

// Writes the address of the live panel's page to the file `live`.
static void serve_a_live_panel(const char *options)
{
    shell_ok("rm -f live; '" BUILD "/icekeys' --sim icebreaker --keys sb6432:2x1 sim %s "
             "</dev/null >live 2>&1 & echo $! >live.pid; "
             "until grep -qs ^http live; do kill -0 $! || exit; sleep 0.05; done",
             options);
    start_serving("--keys sb6432:2x1 serve");
}

static void live_gateware_is_not_called_hardware(void **state)
{
    serve_a_live_panel("--gateware");
    assert_string_equal(page_says(".source"), "gateware\n");
}

static void a_live_panels_cable_is_pulled_on_its_own_page(void **state)
{
    serve_a_live_panel("");
    int client = join_service();
    assert_contains(shell_ok(POST "boards/0/unplug"), "on that page");
    assert_string_equal(page_says(".boards[0].plugged"), "true\n");
    shell_ok(CURL "-X POST $(grep ^http live)boards/0/unplug");
    assert_contains(next_line(client), "\"event\":\"lost\"");
    assert_string_equal(page_says(".boards[0].plugged"), "false\n");
    close(client);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVING(ordinary_commands_find_it_and_need_no_keys),
        SERVING(a_label_reaches_the_service_as_one_word),
        SERVING(every_client_gets_the_events_and_learns_what_is_held),
        SERVING(an_open_batch_does_not_affect_other_clients),
        SERVING(a_client_that_floods_without_reading_is_throttled),
        SERVING(a_client_that_never_reads_its_events_is_dropped),
        SERVING(a_pipe_may_end_while_its_socket_is_full),
        SERVING(an_endless_line_takes_no_memory),
        SERVING(one_client_too_many_is_told_so),
        SERVING(only_its_owner_or_a_named_group_has_the_socket),
        SERVING(the_page_watches_a_real_panel_and_cannot_touch_it),
        cmocka_unit_test_teardown(live_gateware_is_not_called_hardware, stop_with_live_panel),
        cmocka_unit_test_teardown(a_live_panels_cable_is_pulled_on_its_own_page,
                                  stop_with_live_panel),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Tests "icekeys sim" as other commands and HTTP clients see it. The page itself is tested in
// tests/browser.
#include "tests/support/served.h"

#include <arpa/inet.h>
#include <unistd.h>

#define KEYS " --keys sb6432:2x1 "
#define LIVE_PANEL "--sim icebreaker" KEYS "sim"
#define STATUS CURL "-o /dev/null -w '%%{http_code} ' "

// `state` holds extra options for the command.
static void commands_find_the_live_panel_and_add_up(void **state)
{
    struct picture picture = random_picture(64, 32);
    remove("picture.pbm");
    append_pbm("picture.pbm", picture);
    start_serving(text_of(LIVE_PANEL " %s", (const char *)*state));
    assert_string_equal(
        shell_ok("icekeys list | cut -c 1-5; stat -c %%a icekeys*.socket; icekeys" KEYS
                 "show picture.pbm --key 1; icekeys" KEYS "color red"),
        "unix:\n600\n");
    assert_string_equal(page_says(".violation, .keys[1].upper"), "null\n#ff2c2c\n");
    assert_string_equal(page_says(".source"),
                        strstr(*state, "gateware") ? "gateware\n" : "model\n");
    assert_same_picture(page_shows(1), picture);
    stop_serving(NULL);
    assert_string_equal(shell_ok("find . -type s"), "");
}

static void measurements_are_labelled_as_virtual(void **state)
{
    start_serving(LIVE_PANEL);
    assert_contains(shell_ok("icekeys" KEYS "bench --workload noise --for 50"),
                    "in real time, on a virtual board. ");
    assert_string_equal(
        shell_ok("icekeys" KEYS
                 "bench --workload noise --for 50 --json | jq -c '[.time, .virtual]'"),
        "[\"real\",true]\n");
}

static void the_model_has_no_limit_from_a_link_or_a_board(void **state)
{
    start_serving(LIVE_PANEL);
    assert_string_equal(shell_ok("icekeys" KEYS "bench --workload noise --for 50 --json | jq -c '["
                                 ".link_limit_frames_per_s, .board_limit_frames_per_s, "
                                 "(.bound_by | IN(\"wire\", \"host\"))]'"),
                        "[null,null,true]\n");
}

static void foreign_hosts_and_origins_are_refused(void **state)
{
    start_serving(LIVE_PANEL);
    assert_string_equal(
        shell_ok(STATUS "$URL;" STATUS "-H 'Host: other.example' $URL;" STATUS
                        "--http1.0 -H 'Host:' $URL;" STATUS
                        "-X POST -H 'Origin: http://other.example' ${URL}keys/0/down;" STATUS
                        "-X POST -H 'Origin: null' ${URL}boards/0/unplug;" STATUS
                        "-X POST -H \"Origin: ${URL%%/}\" ${URL}keys/0/down;" STATUS
                        "${URL}keys/0/down;" STATUS "-X POST ${URL}keys/2/down;" STATUS
                        "-X POST ${URL}boards/1/plug"),
        "200 403 403 403 403 200 404 404 404 ");
    // HTTP/1.1 requires a Host, so libmicrohttpd 1.0 refuses this before our check sees it.
    const char *without_host = shell_ok(STATUS "-H 'Host:' $URL");
    require(strcmp(without_host, "403 ") == 0 || strcmp(without_host, "400 ") == 0, "status %s",
            without_host);
}

static void a_violation_reaches_the_page(void **state)
{
    start_serving(text_of(LIVE_PANEL " --set enhanced=no %s", (const char *)*state));
    shell("icekeys" KEYS "color red");
    assert_contains(page_says(".violation"), "key 0");
}

static void another_family_is_refused_by_name_and_harms_nothing(void **state)
{
    start_serving(LIVE_PANEL);
    assert_fails(2, "nkk64x32", "sb6432", "icekeys --keys nkk64x32:2x1 text hi");
    shell_ok("icekeys" KEYS "text hi && icekeys info");
    assert_string_equal(page_says(".violation"), "null\n");
}

static void a_second_live_panel_needs_its_own_socket(void **state)
{
    start_serving(LIVE_PANEL);
    assert_contains(shell_ok("! icekeys " LIVE_PANEL " 2>&1 && icekeys" KEYS "noop"), "already");
}

static void every_click_arrives_however_short(void **state)
{
    start_serving(LIVE_PANEL);
    icekeys *panel = open_panel(NULL, "sb6432:2x1");
    commit_and_wait(panel);
    shell_ok(POST "keys/1/down ${URL}keys/1/up $(for i in $(seq 9); do echo ${URL}keys/1/down "
                  "${URL}keys/1/up; done)");
    for (int click = 0; click < 10; click++) {
        expect_event(panel, ICEKEYS_EVENT_DOWN, 1, 0);
        expect_event(panel, ICEKEYS_EVENT_UP, 1, 0);
    }
    close_panel(panel);
}

static uint64_t now_us(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * 1000000 + (uint64_t)now.tv_nsec / 1000;
}

// Each request falls between two readings of the clock, however slow this machine is.
static void event_times_follow_the_wall_clock(void **state)
{
    start_serving(LIVE_PANEL);
    icekeys *panel = open_panel(NULL, "sb6432:2x1");
    commit_and_wait(panel);
    uint64_t before_down = now_us();
    shell_ok(POST "keys/0/down");
    uint64_t after_down = now_us();
    shell_ok("sleep 1");
    uint64_t before_up = now_us();
    shell_ok(POST "keys/0/up");
    uint64_t after_up = now_us();
    icekeys_event down, up;
    assert_int_equal(icekeys_next_event(panel, &down, 60000), 1);
    assert_int_equal(icekeys_next_event(panel, &up, 60000), 1);
    assert_in_range(up.time_us - down.time_us, (before_up - after_down) * 95 / 100,
                    (after_up - before_down) * 105 / 100);
    close_panel(panel);
}

static void a_program_outlives_a_pulled_plug_and_a_restart(void **state)
{
    start_serving(LIVE_PANEL);
    icekeys *panel = open_panel(NULL, "sb6432:2x1");
    struct picture picture = stage_random_picture(panel, 1);
    commit_and_wait(panel);
    shell_ok(POST "boards/0/unplug");
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    assert_string_equal(page_says(".boards[0].plugged"), "false\n");
    shell_ok(POST "boards/0/plug");
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);

    stop_serving(NULL);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    icekeys_sim_view view = {.size = sizeof view};
    assert_int_equal(icekeys_sim_get_view(panel, 0, &view), ICEKEYS_ERROR_LINK);
    assert_string_equal(icekeys_error(panel), "the virtual board has stopped: start it again");
    start_serving(LIVE_PANEL);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    commit_and_wait(panel);
    assert_same_picture(page_shows(1), picture);
    close_panel(panel);
}

static void a_dropped_file_is_shown_or_refused_by_name(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("dropped.pbm", picture);
    start_serving(LIVE_PANEL);
    assert_string_equal(shell_ok(POST "keys/1/picture --data-binary @dropped.pbm"), "");
    assert_contains(shell_ok(POST "keys/1/picture --data-binary '%%PDF-1.4 and so on'"),
                    "the dropped file is a PDF");
    assert_contains(shell_ok("head -c 17M /dev/zero | " POST "keys/1/picture --data-binary @-"),
                    "16 MiB");
    assert_same_picture(page_shows(1), picture);
}

enum { LARGEST_BODY = 16 << 20 };

// Sends a request with the largest body, all but its last byte. That is more than the sockets can
// buffer, so the server has read much of it when this returns.
static int begin_request(const char *method_and_path)
{
    static char body[LARGEST_BODY - 1];
    long port = strtol(shell_ok("echo ${URL##*:}"), NULL, 10);
    struct sockaddr_in server = {.sin_family = AF_INET,
                                 .sin_port = htons((uint16_t)port),
                                 .sin_addr = {htonl(INADDR_LOOPBACK)}};
    struct timeval limit = {.tv_sec = 60};
    int client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(client, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    setsockopt(client, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
    assert_int_equal(connect(client, (struct sockaddr *)&server, sizeof server), 0);
    dprintf(client, "%s HTTP/1.1\r\nHost: 127.0.0.1:%ld\r\nContent-Length: %d\r\n\r\n",
            method_and_path, port, LARGEST_BODY);
    assert_int_equal(send(client, body, sizeof body, MSG_NOSIGNAL), sizeof body);
    return client;
}

// Returns the answer's status.
static long finish_request(int client)
{
    char line[sizeof "HTTP/1.1 200"] = "";
    assert_int_equal(send(client, "", 1, MSG_NOSIGNAL), 1);
    assert_int_equal(recv(client, line, sizeof line - 1, MSG_WAITALL), sizeof line - 1);
    close(client);
    return strtol(line + strlen("HTTP/1.1 "), NULL, 10);
}

// The server is a child of this test, and keeps each body in a file in memory.
static long count_kept_bodies(void)
{
    return strtol(shell_ok("for child in $(grep -ls '^PPid:.%d$' /proc/[0-9]*/status); do "
                           "find ${child%%status}fd -lname '/memfd:the dropped*'; done | wc -l",
                           getpid()),
                  NULL, 10);
}

// While the server is stopped, the hang-up joins the request's bytes in its socket.
static void a_broken_off_upload_is_dropped_at_once(void **state)
{
    start_serving(LIVE_PANEL);
    shell_ok("kill -STOP %d; head -c 999 /dev/zero | " POST "keys/0/picture --data-binary @- "
             "-H 'Content-Length: 9999' --max-time 0.2; kill -CONT %d",
             served_process(), served_process());
    for (int request = 0; request < 3; request++)
        page_says(".rows");
    assert_int_equal(count_kept_bodies(), 0);
}

static void only_a_picture_is_kept_in_memory(void **state)
{
    static const struct {
        const char *request;
        long kept, status;
    } cases[] = {{"POST /nowhere", 0, 404},
                 {"POST /keys/2/picture", 0, 404},
                 {"PUT /keys/1/picture", 0, 404},
                 {"POST /keys/1/up", 0, 200},
                 {"POST /keys/1/picture", 1, 409}};
    start_serving(LIVE_PANEL);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int client = begin_request(cases[i].request);
        assert_int_equal(count_kept_bodies(), cases[i].kept);
        assert_int_equal(finish_request(client), cases[i].status);
    }
}

static void pictures_that_arrive_together_share_a_limit(void **state)
{
    start_serving(LIVE_PANEL);
    int clients[4], refused = 0;
    for (int i = 0; i < 4; i++)
        clients[i] = begin_request("POST /keys/1/picture");
    assert_int_equal(count_kept_bodies(), 2);
    for (int i = 0; i < 4; i++)
        refused += finish_request(clients[i]) == 503;
    assert_int_equal(refused, 2);
    // The memory is free again, so this one fails only because it is no picture.
    assert_int_equal(finish_request(begin_request("POST /keys/1/picture")), 409);
}

static void rows_of_36_pixels_are_not_padded(void **state)
{
    shell_ok("{ echo P4 36 24; head -c 120 /dev/zero | tr '\\0' U; } >stripes.pbm");
    start_serving("--sim icebreaker --keys sd3624:1x1 sim");
    shell_ok("icekeys --keys sd3624:1x1 show stripes.pbm");
    assert_string_equal(page_says(".keys[0].pixels == \"5\" * 216"), "true\n");
    assert_string_equal(shell_ok(CURL "${URL}frame | tail -c +8 | tr -cd U | wc -c"), "108\n");
}

static void four_walls_are_one_live_panel(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("far.pbm", picture);
    start_serving("--sim icebreaker-wall:4 --keys sb6432:32x32 sim");
    shell_ok("icekeys --keys sb6432:32x32 show far.pbm --key 1023");
    assert_same_picture(page_shows(1023), picture);
}

#define SERVING_WITH(test, options)                          \
    {                                                        \
#test " " options, test, NULL, stop_serving, options \
    }

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVING_WITH(commands_find_the_live_panel_and_add_up, ""),
        SERVING_WITH(commands_find_the_live_panel_and_add_up, "--gateware"),
        SERVING(measurements_are_labelled_as_virtual),
        SERVING(the_model_has_no_limit_from_a_link_or_a_board),
        SERVING(foreign_hosts_and_origins_are_refused),
        SERVING_WITH(a_violation_reaches_the_page, ""),
        SERVING_WITH(a_violation_reaches_the_page, "--gateware"),
        SERVING(another_family_is_refused_by_name_and_harms_nothing),
        SERVING(a_second_live_panel_needs_its_own_socket),
        SERVING(every_click_arrives_however_short),
        SERVING(event_times_follow_the_wall_clock),
        SERVING(a_program_outlives_a_pulled_plug_and_a_restart),
        SERVING(a_dropped_file_is_shown_or_refused_by_name),
        SERVING(a_broken_off_upload_is_dropped_at_once),
        SERVING(only_a_picture_is_kept_in_memory),
        SERVING(pictures_that_arrive_together_share_a_limit),
        SERVING(rows_of_36_pixels_are_not_padded),
        SERVING(four_walls_are_one_live_panel),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

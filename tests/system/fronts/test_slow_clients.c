// Nothing that one client of the service does keeps presses or other clients waiting. A named pipe
// stands for any slow work, since the test decides when it ends.
#include "tests/support/rig.h"
#include "tests/support/served.h"
#include "tests/support/service_client.h"

#include <fcntl.h>
#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define SERVICE "--sim icebreaker --keys sb6432:2x1 serve"
#define TWO_BOARDS "--sim icebreaker:2 --keys sb6432:16x2 serve"

// A PGM that goes on for as long as the feeder writes blanks after its start.
struct slow_file {
    int descriptor;
    pid_t feeder;
};

static struct slow_file start_slow_file(const char *path, const char *start)
{
    assert_int_equal(mkfifo(path, 0600), 0);
    struct slow_file file = {open(path, O_RDWR | O_CLOEXEC), 0};
    assert_int_equal(write(file.descriptor, start, strlen(start)), strlen(start));
    file.feeder = fork();
    for (int i = 0; file.feeder == 0; i++, usleep(20000))
        if (i == 6000 || write(file.descriptor, " ", 1) != 1)
            _exit(0);
    return file;
}

// The picture is one black pixel, so it fills a key with --fit stretch.
static void finish_slow_file(struct slow_file file)
{
    kill(file.feeder, SIGKILL);
    waitpid(file.feeder, NULL, 0);
    assert_int_equal(write(file.descriptor, "1 1 255\n\0", 9), 9);
    close(file.descriptor);
}

static bool service_has_open(const char *name)
{
    return shell("ls -l /proc/%d/fd | grep -q '/%s$'", served_process(), name).status == 0;
}

static void await_open(const char *name, bool is_open)
{
    for (int tries = 0; service_has_open(name) != is_open; tries++, usleep(20000))
        require(tries < 3000, "the service never %s %s", is_open ? "opens" : "closes", name);
}

static bool is_black(int key)
{
    return strspn(page_says(text_of(".keys[%d].pixels", key)), "f") == 512;
}

static void a_slow_batch_delays_only_its_own_client_and_wins_when_it_ends(void **state)
{
    start_serving(SERVICE);
    int slow = join_service(), quick = join_service();
    struct slow_file file = start_slow_file("batch.pgm", "P5 ");
    say(slow,
        "begin\ncolor red\nshow batch.pgm --key 0 --fit stretch\ncommit\ncolor blue --key 1\n");
    for (int line = 2; line <= 4; line++)
        assert_contains(next_line(slow), "true");
    await_open("batch.pgm", true);

    shell_ok(POST "keys/1/down");
    assert_contains(next_line(quick), "\"event\":\"down\"");
    assert_contains(next_line(slow), "\"event\":\"down\"");
    say(quick, "text Quick --key 0 --color lime\n");
    assert_string_equal(next_line(quick), "{\"line\":2,\"ok\":true}");
    assert_string_equal(page_says(".keys[].upper"), "#2cff2c\n#ffffff\n");

    finish_slow_file(file);
    assert_contains(next_line(slow), "{\"line\":5,\"ok\":true");
    assert_string_equal(next_line(slow), "{\"line\":6,\"ok\":true}");
    assert_string_equal(page_says(".keys[].upper"), "#ff2c2c\n#2c2cff\n");
    assert_true(is_black(0));
    close(slow);
    close(quick);
}

static void a_client_that_leaves_takes_its_slow_work_with_it(void **state)
{
    start_serving(SERVICE);
    shell_ok("icekeys clear");
    // The feeder starts first, so that it does not inherit the client's socket.
    struct slow_file file = start_slow_file("left.pgm", "P5 ");
    int leaving = join_service();
    say(leaving, "show left.pgm --fit stretch\ncolor red\n");
    await_open("left.pgm", true);
    close(leaving);
    await_open("left.pgm", false);
    finish_slow_file(file);
    shell_ok("icekeys wait");
    assert_false(is_black(0));
    assert_string_equal(page_says(".keys[0].upper"), "#ffffff\n");
}

static void a_batch_with_a_file_that_fails_changes_nothing(void **state)
{
    write_text("junk.png", "junk");
    append_pbm("good.pbm", random_picture(64, 32));
    start_serving(SERVICE);
    shell_ok("icekeys clear");
    int client = join_service();
    say(client, "begin\nplay good.pbm --key 0 --loop --color red\nshow junk.png --key 1\ncommit\n"
                "wait --clips\n");
    for (int line = 2; line <= 4; line++)
        assert_contains(next_line(client), "true");
    assert_contains(next_line(client), "nothing has changed, because of line 4: junk.png is text");
    assert_string_equal(next_line(client), "{\"line\":6,\"ok\":true}");
    assert_same_picture(page_shows(0), blank_picture(64, 32));
    assert_string_equal(page_says(".keys[0].upper"), "#ffffff\n");
    close(client);
}

static void workers_draw_what_a_command_alone_does(void **state)
{
#define LABELS \
    "text A --key 0 'Longer words' --key 1 --title T --icon " SOURCE "/docs/gallery/star.svg"
    start_serving(SERVICE);
    shell_ok("icekeys --sim icebreaker --keys sb6432:2x1 --snapshot alone.png " LABELS);
    struct picture both = read_snapshot("alone.png", 64, 32);
    for (int round = 0; round < 2; round++) {
        shell_ok("icekeys clear && echo \"" LABELS "\" | icekeys pipe | jq -e .ok");
        for (int key = 0; key < 2; key++)
            assert_same_picture(page_shows(key), part_of(both, 64 * key, 0, 64, 32));
    }
}

static pid_t last_board_process(void)
{
    pid_t board = (pid_t)strtol(shell_ok("grep -l '^PPid:.%d$' /proc/[0-9]*/status 2>/dev/null | "
                                         "sort -V | tail -1 | cut -d/ -f3; true",
                                         served_process()),
                                NULL, 10);
    assert_true(board > 1);
    return board;
}

// The state is what another client sends while the board is silent. A loop that waited would answer
// only once the board counts as lost, and so after that event.
static void a_silent_board_does_not_keep_the_loop_waiting(void **state)
{
    start_serving(TWO_BOARDS);
    int client = join_service(), other = join_service(), player = join_service();
    say(player, "text 'A line that scrolls' --scroll --loop --speed 200 --key 0,16,17\n");
    assert_contains(next_line(player), "true");
    pid_t board = last_board_process();
    kill(board, SIGSTOP);
    usleep(200000);
    say(other, text_of("%s\n", (const char *)*state));
    usleep(100000);
    say(client, "begin\n");
    const char *first = next_line(client);
    kill(board, SIGCONT);
    assert_string_equal(first, "{\"line\":2,\"ok\":true}");
    const char *reply = NULL;
    while (!strstr(reply = next_line(other), "\"ok\""))
        assert_contains(reply, "\"id\":\"SB6432\"");
    assert_string_equal(reply, "{\"line\":2,\"ok\":true}");
    close(client);
    close(other);
    close(player);
}
#define BESIDE_SILENT_BOARD(line)                                                   \
    {                                                                               \
        "a_silent_board_does_not_keep_the_loop_waiting for " line,                  \
            a_silent_board_does_not_keep_the_loop_waiting, NULL, stop_serving, line \
    }

static void a_region_on_another_programs_picture_does_not_keep_the_loop_waiting(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:1 --live --behavioural");
    append_pbm("earlier.pbm", random_picture(64, 32));
    write_text("dot.pbm", "P1 1 1 1\n");
    shell_ok("icekeys --device unix:%s --keys sb6432:1x1 show earlier.pbm --key 0", rig->socket);
    start_serving(text_of("--device unix:%s --keys sb6432:1x1 serve", rig->socket));
    int client = join_service(), other = join_service();
    kill(rig->client.process, SIGSTOP);
    say(other, "show dot.pbm --key 0 --region 8x8+0+0 --dither none\n");
    usleep(300000);
    say(client, "begin\n");
    const char *first = next_line(client);
    kill(rig->client.process, SIGCONT);
    assert_string_equal(first, "{\"line\":2,\"ok\":true}");
    assert_contains(next_line(other), "\"ok\":true");
    close(client);
    close(other);
    stop_serving(NULL);
    rig_stop(rig);
}

// A page that waited for the drop would answer only after the drop has failed.
static void a_drop_does_not_keep_a_live_panels_page_waiting(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("dropped.pbm", picture);
    start_serving("--sim icebreaker --keys sb6432:2x1 sim");
    pid_t board = last_board_process();
    kill(board, SIGSTOP);
    assert_string_equal(shell_ok(POST "keys/1/picture --data-binary @dropped.pbm & sleep 0.3; " CURL
                                      "-o /dev/null $URL; kill -CONT %d; wait",
                                 board),
                        "");
    assert_same_picture(page_shows(1), picture);
}

static void a_client_may_leave_while_its_ids_are_read(void **state)
{
    start_serving(TWO_BOARDS);
    int leaving = join_service();
    say(leaving, "ids\nids\nids\n");
    close(leaving);
    assert_string_equal(shell_ok("icekeys ids | cut -f2 | uniq -c | xargs"), "32 SB6432\n");
    assert_fails(1, "not supported", "reset", "icekeys reset --key 3");
}

static void only_a_change_to_the_keys_of_a_lost_board_gets_a_warning(void **state)
{
    start_serving(TWO_BOARDS);
    int client = join_service();
    shell_ok(POST "boards/1/unplug");
    assert_contains(next_line(client), "\"event\":\"lost\"");
    assert_string_equal(shell_ok("icekeys color red --key 3 2>&1"), "");
    assert_contains(shell_ok("icekeys color red --key 20 2>&1"), "once their board is back");
    assert_contains(shell_ok("icekeys brightness 50 2>&1"), "once their board is back");
    shell_ok(POST "boards/1/plug");
    assert_contains(next_line(client), "\"event\":\"back\"");
    close(client);
}

static void a_play_fails_if_its_own_clip_does(void **state)
{
    start_serving(SERVICE);
    int other = join_service();
    assert_fails(1, "is text", "give a picture", "echo junk | icekeys play - --key 0");
    const char *event = next_line(other);
    assert_contains(event, "\"event\":\"error\"");
    assert_null(strstr(event, "\"line\""));
    close(other);
}

static void a_batch_cannot_be_long_enough_to_hold_the_loop(void **state)
{
    start_serving(TWO_BOARDS);
#define LAST_REPLY "{ echo begin; yes '%s' | head -n %d; echo commit; } | icekeys pipe | tail -n 2"
    assert_null(strstr(shell_ok(LAST_REPLY, "color red --key 1", 10000), "false"));
    assert_contains(shell_ok(LAST_REPLY, "color red --key 1", 10001), "within 10000 lines");
    assert_null(strstr(shell_ok(LAST_REPLY, "color red", 9375), "false"));
    assert_contains(shell_ok(LAST_REPLY, "color blue", 9376), "over 300000 keys");
    assert_string_equal(page_says(".keys[0].upper"), "#ff2c2c\n");
}

static void a_large_picture_from_a_slow_pipe_delays_no_other(void **state)
{
    shell_ok("{ printf 'P5 1920 1440 255\\n'; head -c 2764800 /dev/zero; } >large.pgm");
    start_serving(SERVICE);
    int slow = join_service();
    struct slow_file file = start_slow_file("trickle.pgm", "P5 1920 1440 255\n");
    assert_int_equal(write(file.descriptor, (char[9000]){0}, 9000), 9000);
    say(slow, "show trickle.pgm --key 0\n");
    await_open("trickle.pgm", true);
    usleep(100000);
    shell_ok("icekeys show large.pgm --key 1 --fit stretch");
    assert_true(service_has_open("trickle.pgm"));
    finish_slow_file(file);
    close(slow);
}

static void clips_with_large_frames_have_a_limit(void **state)
{
    shell_ok("{ printf 'P6 6000 6000 255\\n'; head -c 108000000 /dev/zero; } >huge.ppm");
    start_serving(TWO_BOARDS);
    int client = join_service();
    say(client,
        "begin\nplay huge.ppm --key 0\nplay huge.ppm --key 1\nplay huge.ppm --key 2\ncommit\n");
    for (int line = 2; line <= 5; line++)
        next_line(client);
    assert_contains(next_line(client), "over 512 MiB");
    for (int key = 0; key < 5; key++) {
        say(client, text_of("play huge.ppm --key %d --loop --fps 0.001\n", key));
        assert_contains(next_line(client), key < 4 ? "\"ok\":true" : "over 1 GiB");
    }
    close(client);
}

static void pictures_that_never_finish_stop_neither_labels_nor_the_exit(void **state)
{
    shell_ok("{ echo '<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"64\" height=\"32\"><filter "
             "id=\"f\">"
             "<feTurbulence baseFrequency=\"0.1\" numOctaves=\"9\"/></filter>'; "
             "yes '<rect width=\"64\" height=\"32\" filter=\"url(#f)\"/>' | head -n 30000; echo "
             "'</svg>'; } >endless.svg");
    start_serving(SERVICE);
    int clients[16], last = join_service();
    for (size_t i = 0; i < IK_COUNT(clients); i++)
        say(clients[i] = join_service(), "show endless.svg --key 0\n");
    for (size_t i = 0; i < IK_COUNT(clients); i++)
        close(clients[i]);
    for (int tries = 0; say(last, "show data:,junk\n"), !strstr(next_line(last), "nobody waits");
         tries++, usleep(100000))
        require(tries < 600, "the pictures are never abandoned");
    say(last, "text Label --key 1\n");
    assert_contains(next_line(last), "\"ok\":true");
    close(last);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVING(a_slow_batch_delays_only_its_own_client_and_wins_when_it_ends),
        SERVING(a_client_that_leaves_takes_its_slow_work_with_it),
        SERVING(a_batch_with_a_file_that_fails_changes_nothing),
        SERVING(workers_draw_what_a_command_alone_does),
        BESIDE_SILENT_BOARD("color red"),
        BESIDE_SILENT_BOARD("ids --key 0,16"),
        BESIDE_SILENT_BOARD("resync"),
        BESIDE_SILENT_BOARD("noop"),
        BESIDE_SILENT_BOARD("display-param 3"),
        BESIDE_SILENT_BOARD("raw 4100"),
        SERVING(a_region_on_another_programs_picture_does_not_keep_the_loop_waiting),
        SERVING(a_drop_does_not_keep_a_live_panels_page_waiting),
        SERVING(a_client_may_leave_while_its_ids_are_read),
        SERVING(only_a_change_to_the_keys_of_a_lost_board_gets_a_warning),
        SERVING(a_play_fails_if_its_own_clip_does),
        SERVING(a_batch_cannot_be_long_enough_to_hold_the_loop),
        SERVING(a_large_picture_from_a_slow_pipe_delays_no_other),
        SERVING(clips_with_large_frames_have_a_limit),
        SERVING(pictures_that_never_finish_stop_neither_labels_nor_the_exit),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

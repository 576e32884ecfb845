// Tests the OSC front end between liblo's oscsend and oscdump, on loopback, and the key models.
// Bundles, floods and malformed packets come from the test itself, since oscsend cannot make them.
#include "fronts/osc/complaints.h"
#include "tests/support/osc_packets.h"
#include "tests/support/picture_files.h"
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#include <netinet/in.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#define EXAMPLE SOURCE "/host/examples/cues.ini"
#define eventually(condition)                                \
    for (int tries = 0; !(condition); tries++, usleep(5000)) \
    require(tries < 6000, "never: %s", #condition)
#define TEST(test) cmocka_unit_test_teardown(test, end_processes)
#define oscsend(message) shell_ok("oscsend 127.0.0.1 %d %s", port, message)

static struct rig *rig;
static pid_t icekeys_process, oscdump_process;
static int port, dump_port;

static pid_t spawn(const char *command)
{
    pid_t process = 0;
    char *const argv[] = {"sh", "-c", text_of("exec setpriv --pdeathsig KILL %s", command), NULL};
    assert_int_equal(posix_spawnp(&process, argv[0], NULL, NULL, argv, environ), 0);
    return process;
}

static const char *logged(void)
{
    return shell("cat log").out;
}

static void start(const char *board, const char *call)
{
    // Later calls of text_of() may overwrite `call`.
    const char *greeting = strstr(call, "127.0.0.1:0") ? "OSC listens" : "OSC sends";
    rig = rig_start(text_of("%s --live --behavioural", board));
    remove("log");
    icekeys_process =
        spawn(text_of(BUILD "/san/icekeys --device unix:%s %s >out 2>log", rig->socket, call));
    eventually(strstr(logged(), greeting));
    port = (int)strtol(shell("sed -n 's/.*OSC listens on .*://p' log").out, NULL, 10);
}

static void stop(void)
{
    int status = 0;
    kill(icekeys_process, SIGTERM);
    waitpid(icekeys_process, &status, 0);
    icekeys_process = 0;
    require(status == 0, "status %d: %s", status, logged());
    rig_stop(rig);
}

// A test's tear-down. After a failure, icekeys would otherwise keep its socket from the next test.
static int end_processes(void **state)
{
    const pid_t processes[] = {icekeys_process, oscdump_process};
    for (size_t i = 0; i < IK_COUNT(processes); i++)
        if (processes[i] > 0 && kill(processes[i], SIGTERM) == 0)
            waitpid(processes[i], NULL, 0);
    icekeys_process = oscdump_process = 0;
    return 0;
}

static struct sockaddr_in on_loopback(int at_port)
{
    return (struct sockaddr_in){AF_INET, htons(at_port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static void send_datagram(struct datagram datagram)
{
    static int sender;
    sender = sender ? sender : socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    const struct sockaddr_in to = on_loopback(port);
    assert_int_equal(
        sendto(sender, datagram.bytes, datagram.size, 0, (const struct sockaddr *)&to, sizeof to),
        datagram.size);
}

// Returns a UDP socket on a free port.
static int occupy_port(int *free_port)
{
    struct sockaddr_in address = on_loopback(0);
    int occupier = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    assert_int_equal(bind(occupier, (struct sockaddr *)&address, sizeof address), 0);
    getsockname(occupier, (struct sockaddr *)&address, &(socklen_t){sizeof address});
    *free_port = ntohs(address.sin_port);
    return occupier;
}

static void start_oscdump(void)
{
    close(occupy_port(&dump_port));
    oscdump_process = spawn(text_of("oscdump -L %d >dump", dump_port));
    eventually(
        shell("grep -qs '^ *[0-9]*: 0*:%04X ' /proc/net/udp /proc/net/udp6", dump_port).status ==
        0);
}

// Waits for as many messages as `expected` has, and compares them without their times.
static void expect_dump(const char *expected)
{
    const char *const messages = "cut -d ' ' -f 2- dump | sed 's/ $//'";
    eventually(strlen(shell_ok("%s", messages)) >= strlen(expected));
    assert_string_equal(shell_ok("%s", messages), expected);
}

// E3 keys have seven bits for each LED.
static bool is_lit(int key, int red, int green, int blue)
{
    struct ik_sim_view view = rig_view(rig, key);
    return abs(view.upper[0] - red) + abs(view.upper[1] - green) + abs(view.upper[2] - blue) <= 6;
}

// Returns what a command draws on a panel of its own.
static struct picture drawn_by(const char *call)
{
    shell_ok(BUILD "/icekeys --sim icebreaker --snapshot expected.png %s", call);
    return read_snapshot("expected.png", 64, 32);
}

static struct picture label_of(const char *arguments)
{
    return drawn_by(text_of("--keys sb6432:1x1 text --key 0 %s", arguments));
}

static void the_example_starts_cues_and_shows_meters(void **state)
{
    start_oscdump();
    start("icebreaker --keys sb6432:8",
          text_of("--panel " EXAMPLE " serve --socket s --osc 127.0.0.1:0 --osc-to localhost:%d",
                  dump_port));
    oscsend("/key/left/bar f 0.8");
    oscsend("/key/5/bar i 35");
    oscsend("/key/cue2/title s Running");
    oscsend("/key/cue3/text s End");
    oscsend("'/key/cue[1-2]/color' s orange");
    shell_ok("{ cat " EXAMPLE "; printf '[key %%s]\\n%%s\\n' 4 bar=80 5 bar=35 1 title=Running "
             "2 label=End; } >expected.ini");
    const struct picture expected = drawn_by("--panel expected.ini start");
    for (int key = 0; key < 8; key++)
        eventually(rig_shows(rig, key, part_of(expected, key % 4 * 64, key / 4 * 32, 64, 32)));
    eventually(is_lit(0, 255, 165, 0) && is_lit(1, 255, 165, 0));
    assert_false(is_lit(2, 255, 165, 0));

    // Key 4 is a meter. A message from it would show among the others.
    rig_set_contact(rig, 4, true);
    rig_press(rig, 0, 0, 30000);
    expect_dump("/cue/1/start\n");
    rig_press(rig, 3, 0, 30000);
    expect_dump("/cue/1/start\n/cue/4/start\n/cue/4/stop\n");
    rig_press(rig, 7, 0, 30000);
    expect_dump("/cue/1/start\n/cue/4/start\n/cue/4/stop\n/go\n");
    stop();
}

static void presses_go_out_with_their_types_and_no_key_stays_held(void **state)
{
    write_text("a.ini", "[port 0]\nfamily=sb6432\ngrid=3x1\n[key 1]\n"
                        "osc-press = /layer 1 0.5 \"Act 2\" true false\nosc-release = /layer 0\n");
    start_oscdump();
    int second_port = 0, second = occupy_port(&second_port);
    start(
        "icebreaker --keys sb6432:3",
        text_of("--panel a.ini serve --socket s --osc-keys 1-2 --osc-to 127.0.0.1:%d,127.0.0.1:%d",
                second_port, dump_port));
    char bytes[64];
    rig_set_contact(rig, 0, true);
    rig_press(rig, 2, 0, 30000);
    for (int is_down = 1; is_down >= 0; is_down--) {
        const struct datagram expected = message_of("/key/2/press", "i", is_down);
        eventually(recv(second, bytes, sizeof bytes, MSG_DONTWAIT) == (ssize_t)expected.size);
        assert_memory_equal(bytes, expected.bytes, expected.size);
    }
    rig_set_contact(rig, 1, true);
    eventually(recv(second, bytes, sizeof bytes, MSG_DONTWAIT) > 0);
    assert_null(strstr(logged(), "listens"));
    stop();
    expect_dump("/key/2/press i 1\n/key/2/press i 0\n/layer ifsTF 1 0.500000 \"Act 2\" #T #F\n"
                "/layer i 0\n");
    close(second);
}

static void the_command_draws_labels_and_lights(void **state)
{
    start("icebreaker --keys sb6432:2", "--keys sb6432:2x1 osc --listen 127.0.0.1:0");
    oscsend("/key/0/text si Mic 2");
    oscsend("/key/0/title s Stage");
    oscsend("/key/0/bar f 0.5");
    struct picture expected = label_of("'Mic 2' --title Stage --bar 50");
    eventually(rig_shows(rig, 0, expected));
    oscsend("/key/0/title s ''");
    oscsend("/key/0/bar s off");
    expected = label_of("'Mic 2'");
    eventually(rig_shows(rig, 0, expected));

    oscsend("/key/0/colour fff 1 0.5 0");
    oscsend("/key/1/color iii 0 0 255");
    oscsend("/key/1/blink s red");
    eventually(is_lit(0, 255, 128, 0) && is_lit(1, 255, 0, 0));
    eventually(is_lit(1, 0, 0, 255));
    oscsend("/brightness f 0.5");
    eventually(is_lit(0, 128, 64, 0));
    assert_null(strstr(logged(), "warning"));
    stop();
}

static void the_command_shows_the_panel_file_and_releases_the_keys_of_a_lost_board(void **state)
{
    start_oscdump();
    start("icebreaker --keys sb6432:8",
          text_of("--panel " EXAMPLE " osc --listen 127.0.0.1:0 --osc-to 127.0.0.1:%d", dump_port));
    eventually(is_lit(6, 255, 0, 0));
    rig_set_contact(rig, 3, true);
    expect_dump("/cue/4/start\n");
    rig_stop(rig);
    expect_dump("/cue/4/start\n/cue/4/stop\n");
}

static void files_come_from_the_folder_and_a_bad_one_spoils_nothing_else(void **state)
{
    const struct picture still = random_picture(64, 32), first = random_picture(64, 32),
                         last = random_picture(64, 32), label = label_of("Kept");
    shell_ok("mkdir show && echo nonsense >show/broken.png");
    append_pbm("show/still.pbm", still);
    append_pbm("outside.pbm", still);
    write_gif("show/clip.gif",
              (struct gif_frame[]){{first, 0, 0, GIF_KEEP, 50}, {last, 0, 0, GIF_KEEP, 50}}, 2);
    start("icebreaker --keys sb6432:4",
          "--keys sb6432:4x1 osc --osc-folder show --listen 127.0.0.1:0");
    send_datagram(bundle_of(
        message_of("/key/0/text", "s", "Kept"), message_of("/key/0/picture", "s", "broken.png"),
        message_of("/key/0/picture", "s", "../outside.pbm"),
        message_of("/key/{1,2}/picture", "s", "still.pbm"),
        message_of("/key/1/picture", "s", "absent.png"), message_of("/key/3/color", "s", "red"),
        message_of("/key/3/color", "s", "reddish")));
    eventually(rig_shows(rig, 0, label) && rig_shows(rig, 1, still) && rig_shows(rig, 2, still) &&
               is_lit(3, 255, 0, 0));
    static const char *const causes[] = {"broken.png", "\"../outside.pbm\" is not allowed",
                                         "absent.png: No such file", "\"reddish\" is not a colour"};
    for (size_t i = 0; i < IK_COUNT(causes); i++)
        assert_contains(logged(), causes[i]);

    oscsend("/key/0/clip s clip.gif");
    eventually(rig_shows(rig, 0, last));
    oscsend("/key/3/clip si clip.gif 0");
    eventually(rig_view(rig, 3).pictures > 6);
    assert_true(rig_shows(rig, 0, last));
    oscsend("/key/0/picture s ''");
    eventually(rig_shows(rig, 0, label));
    stop();
    assert_contains(logged(), "malformed packets 0, failed messages 4,");
}

static void a_file_is_not_read_as_the_stream_of_its_key_is(void **state)
{
    const struct picture still = random_picture(64, 32), first = random_picture(64, 32),
                         last = random_picture(64, 32);
    int stream_port = 0;
    close(occupy_port(&stream_port));
    shell_ok("mkdir timed");
    append_pbm("timed/still.pbm", still);
    write_gif("timed/clip.gif",
              (struct gif_frame[]){{first, 0, 0, GIF_KEEP, 600000}, {last, 0, 0, GIF_KEEP, 50}}, 2);
    write_text("a.ini", text_of("[port 0]\nfamily=sb6432\ngrid=3x1\n[key 0]\nraw=8x8:gray\n"
                                "picture=udp://127.0.0.1:%d\n[key 1]\nlive=yes\nfps=50\n",
                                stream_port));
    start("icebreaker --keys sb6432:3",
          "--panel a.ini osc --osc-folder timed --listen 127.0.0.1:0");
    oscsend("/key/1/clip s clip.gif");
    oscsend("/key/0/picture s still.pbm");
    eventually(rig_shows(rig, 0, still));
    // The clip's first frame lasts for ten minutes, so it outlasts the drawing of a label.
    const struct picture label = label_of("Later");
    oscsend("/key/2/text s Later");
    eventually(rig_shows(rig, 2, label));
    assert_true(rig_shows(rig, 1, first));
    stop();
}

static bool shows_sent_frame(int stream_port, struct picture frame)
{
    shell_ok("cat frame.pbm >/dev/udp/127.0.0.1/%d", stream_port);
    return rig_shows(rig, 0, frame);
}

static void a_label_covers_a_stream_or_a_sequence_until_it_is_empty(void **state)
{
    const struct picture frame = random_picture(64, 32), still = random_picture(64, 32),
                         label = label_of("Off");
    int stream_port = 0;
    close(occupy_port(&stream_port));
    shell_ok("mkdir frames");
    append_pbm("frame.pbm", frame);
    append_pbm("frames/1.pbm", still);
    write_text("a.ini", text_of("[port 0]\nfamily=sb6432\ngrid=4x1\n"
                                "[key 0]\npicture=udp://127.0.0.1:%d\n"
                                "[key 1]\npicture=frames\nloop=yes\n"
                                "[key 2]\npicture=frames/%%d.pbm\n"
                                "[key 3]\npicture=frames/1.pbm\n",
                                stream_port));
    static const char *const calls[] = {"osc --listen", "serve --socket s --osc"};
    for (size_t i = 0; i < IK_COUNT(calls); i++) {
        start("icebreaker --keys sb6432:4", text_of("--panel a.ini %s 127.0.0.1:0", calls[i]));
        eventually(shows_sent_frame(stream_port, frame));
        oscsend("'/key/*/text' s Off");
        eventually(rig_shows(rig, 0, label) && rig_shows(rig, 1, label) &&
                   rig_shows(rig, 2, label));
        // An ordinary picture becomes the label's icon.
        eventually(!rig_shows(rig, 3, still));
        assert_false(rig_shows(rig, 3, label));

        // The label must go even while the stream's sender is silent.
        oscsend("'/key/*/text' s ''");
        eventually(!rig_shows(rig, 0, label));
        eventually(shows_sent_frame(stream_port, frame));
        eventually(rig_shows(rig, 1, still) && rig_shows(rig, 2, still) &&
                   rig_shows(rig, 3, still));
        stop();
        assert_null(strstr(logged(), "not drawn"));
    }
}

static void repeating_an_empty_text_does_not_restart_the_clip_of_a_key(void **state)
{
    const struct picture first = random_picture(64, 32), last = random_picture(64, 32),
                         label = label_of("Later");
    write_gif("own.gif",
              (struct gif_frame[]){{first, 0, 0, GIF_KEEP, 200}, {last, 0, 0, GIF_KEEP, 600000}},
              2);
    write_text("a.ini", "[port 0]\nfamily=sb6432\ngrid=2x1\n[key 0]\npicture=own.gif\nloop=yes\n");
    start("icebreaker --keys sb6432:2", "--panel a.ini osc --listen 127.0.0.1:0");
    eventually(rig_shows(rig, 0, last));
    send_datagram(
        bundle_of(message_of("/key/0/text", "s", ""), message_of("/key/1/text", "s", "Later")));
    eventually(rig_shows(rig, 1, label));
    assert_true(rig_shows(rig, 0, last));
    stop();
}

// The patterns make the bundle take several turns of the event loop. Key 0 would show the bundle's
// first colour if any of those turns made a commit.
static void a_large_nested_bundle_is_one_commit(void **state)
{
    enum { KEYS = 256 };
    const struct picture last = label_of("255");
    start("icebreaker-wall --keys sb6432:256", "--keys sb6432:16x16 osc --listen 127.0.0.1:0");
    oscsend("'/key/*/color' s red");
    eventually(is_lit(0, 255, 0, 0) && is_lit(KEYS - 1, 255, 0, 0));
    const struct ik_sim_view before = rig_view(rig, 0);
    struct datagram parts[KEYS + 1];
    for (int key = 0; key < KEYS; key++)
        parts[key] = bundle_of(message_of(text_of("/key/%d/text", key), "i", key),
                               message_of("/key/*{0,1,2,3,4,5}*/color", "s", "blue"));
    parts[KEYS] = message_of("/key/0/color", "s", "lime");
    send_datagram(bundle_of_array(parts, IK_COUNT(parts)));
    eventually(rig_shows(rig, KEYS - 1, last) && is_lit(0, 0, 255, 0));
    assert_int_equal(rig_view(rig, 0).color_changes, before.color_changes + 1);
    stop();
}

static void a_flood_holds_up_no_client_and_fills_neither_memory_nor_the_log(void **state)
{
    const struct picture last = label_of("Last --bar 50");
    // The sanitizer would otherwise keep what has been freed.
    setenv("ASAN_OPTIONS", "quarantine_size_mb=1", 1);
    start("icebreaker --keys sb6432:3",
          "--keys sb6432:3x1 serve --socket s --osc-keys 0-1 --osc 127.0.0.1:0");
    unsetenv("ASAN_OPTIONS");
    for (int i = 0; i < 5; i++)
        send_datagram((struct datagram){"GET / HTTP/1.1\r\n", 16});
    oscsend("/key/2/text s Theirs");
    oscsend("/key/3/text s Nobody");
    oscsend("/key/0/picture s a.png");
    eventually(strstr(logged(), "--osc-folder"));
    assert_contains(logged(), "key 2 is not among the --osc-keys");
    assert_contains(logged(), "there is no key 3: give 0 to 2");
    assert_string_equal(shell_ok("grep -c 'malformed OSC packet from 127.0.0.1' log"), "1\n");

    // The flood lasts until a client of the service has drawn, and OSC has drawn many times.
    long before = memory_kb(icekeys_process, "RssAnon");
    pid_t client = spawn(BUILD "/icekeys --socket s color red --key 2");
    char title[1000];
    for (int round = 0; !is_lit(2, 255, 0, 0) || rig_view(rig, 0).pictures < 20 || round < 60;
         round++) {
        require(round < 100000, "the flood starves the client or the drawing");
        for (int i = 0; i < 1000; i++) {
            snprintf(title, sizeof title, "%-900d", i);
            send_datagram(bundle_of(message_of("/key/*/bar", "f", random_below(1000) / 1000.0),
                                    message_of("/key/1/title", "s", title),
                                    message_of("/key/1/title", ""),
                                    message_of(text_of("/other/%d", i), "")));
        }
    }
    waitpid(client, NULL, 0);
    // The system drops datagrams while the socket's buffer is full.
    eventually((send_datagram(bundle_of(message_of("/key/0/text", "s", "Last"),
                                        message_of("/key/0/bar", "i", 50))),
                rig_shows(rig, 0, last)));
    assert_true(memory_kb(icekeys_process, "RssAnon") < before + 40000);
    stop();
    assert_contains(logged(), "malformed packets 5,");
    assert_in_range(strtol(shell_ok("wc -l <log"), NULL, 10), OSC_COMPLAINTS_IN_PERIOD,
                    3 * OSC_COMPLAINTS_IN_PERIOD);
}

static void a_wrong_option_is_named_with_its_cure(void **state)
{
#define PANEL "icekeys --sim icebreaker --keys sb6432:1x1 "
    int used_port = 0, occupier = occupy_port(&used_port);
    assert_fails(1, "Address already in use", "choose a free port",
                 text_of(PANEL "osc --listen 127.0.0.1:%d", used_port));
    close(occupier);
    assert_fails(2, "not an address", "127.0.0.1:9000", PANEL "serve --socket s --osc 9000");
    assert_fails(2, "no standard port", "127.0.0.1:53000", PANEL "osc --osc-to 53000");
    assert_fails(1, "absent", "No such file", PANEL "osc --osc-folder absent");
    assert_fails(2, "--osc-folder has no effect", "add --osc",
                 PANEL "serve --socket s --osc-folder .");
    assert_fails(2, "is a pipe", "save it as a file",
                 "icekeys --sim icebreaker --panel <(cat " EXAMPLE ") osc --listen 127.0.0.1:0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(the_example_starts_cues_and_shows_meters),
        TEST(presses_go_out_with_their_types_and_no_key_stays_held),
        TEST(the_command_draws_labels_and_lights),
        TEST(the_command_shows_the_panel_file_and_releases_the_keys_of_a_lost_board),
        TEST(files_come_from_the_folder_and_a_bad_one_spoils_nothing_else),
        TEST(a_file_is_not_read_as_the_stream_of_its_key_is),
        TEST(a_label_covers_a_stream_or_a_sequence_until_it_is_empty),
        TEST(repeating_an_empty_text_does_not_restart_the_clip_of_a_key),
        TEST(a_large_nested_bundle_is_one_commit),
        TEST(a_flood_holds_up_no_client_and_fills_neither_memory_nor_the_log),
        TEST(a_wrong_option_is_named_with_its_cure),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Tests "icekeys raw-panel" between clients on loopback and the key models.
#include "tests/support/rig.h"
#include "tests/support/scripted_companion.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static struct rig *rig;
static pid_t icekeys_process;
static int port;
static FILE *client;

#define eventually(condition)                                \
    for (int tries = 0; !(condition); tries++, usleep(5000)) \
    require(tries < 6000, "never: %s", #condition)

static FILE *connect_client(void)
{
    int connection = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const struct sockaddr_in address = {AF_INET, htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){.tv_sec = 60},
               sizeof(struct timeval));
    setsockopt(connection, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    assert_int_equal(connect(connection, (const struct sockaddr *)&address, sizeof address), 0);
    return fdopen(connection, "r");
}

#define say(to, ...) assert_true(dprintf(fileno(to), __VA_ARGS__) > 0)

// Returns "" at the end of the input.
static const char *receive_line(FILE *from)
{
    static char line[65536];
    line[0] = '\0';
    if (fgets(line, sizeof line, from))
        *strchrnul(line, '\n') = '\0';
    return line;
}

static void sync_with(FILE *peer)
{
    say(peer, "ping\n");
    assert_string_equal(receive_line(peer), "ack");
}

static void start(const char *board, const char *call)
{
    rig = rig_start(text_of("%s --live --behavioural", board));
    remove("log");
    char *const argv[] = {"sh", "-c",
                          text_of("exec setpriv --pdeathsig KILL " BUILD
                                  "/san/icekeys --device unix:%s %s 127.0.0.1:0 >out 2>log",
                                  rig->socket, call),
                          NULL};
    assert_int_equal(posix_spawnp(&icekeys_process, argv[0], NULL, NULL, argv, environ), 0);
    eventually((port = (int)strtol(shell("sed -n 's/.*listens on .*://p' log").out, NULL, 10)) > 0);
    client = connect_client();
    sync_with(client);
}

static void start_with(int keys)
{
    start(text_of("icebreaker --keys sb6432:%d", keys),
          text_of("--keys sb6432:%dx1 raw-panel --listen", keys));
}

static void stop_icekeys(void)
{
    int status = 0;
    kill(icekeys_process, SIGTERM);
    waitpid(icekeys_process, &status, 0);
    require(status == 0, "status %d: %s", status, read_file("log", NULL));
}

static void stop(void)
{
    stop_icekeys();
    fclose(client);
    rig_stop(rig);
}

// E3 keys have seven bits for each LED.
static bool is_lit(int key, int red, int green, int blue)
{
    struct ik_sim_view view = rig_view(rig, key);
    return abs(view.upper[0] - red) + abs(view.upper[1] - green) + abs(view.upper[2] - blue) <= 6;
}

static void the_panel_describes_itself(void **state)
{
    write_text("mixed.ini",
               "[port 0]\nfamily=sb6432\ngrid=1x1\n[port 1]\nfamily=sd3624\ngrid=1x1\nat=2,1\n"
               "[key 1]\nname=cam\"2\n");
    start("hx8k --keys sb6432:1 --keys sd3624:1", "--panel mixed.ini raw-panel --listen");
    say(client, "ActivePanel=1\nack\n\nmap\r\nencoderPressMode=1\nPanelTopology?\nlist\n");
    assert_string_equal(receive_line(client), "map=1:1");
    assert_string_equal(receive_line(client), "map=2:2");
    assert_string_equal(receive_line(client), "nack");
    assert_contains(receive_line(client), "_panelTopology_svgbase=<svg ");
    const char *line = receive_line(client);
    assert_string_equal(line + strlen(line) - 4, "}}}}");
    write_text("topology", line + strlen("_panelTopology_HWC="));
    assert_string_equal(
        shell_ok("jq -c '.typeIndex as $types | .HWc[] | [.id, .x, .y, .txt, "
                 "($types[.type | tostring] | .in, .out, .disp.w)]' topology"),
        "[1,130,130,\"Key 0\",\"b\",\"rgb\",64]\n[2,650,390,\"cam\\\"2\",\"b\",\"rgb\",36]\n");
    assert_string_equal(receive_line(client), "_model=CUSTOM_ICEKEYS");
    stop();
}

static void the_grids_cover_the_keys_and_have_no_empty_place(void **state)
{
    write_text("holed.ini", "[port 0]\nfamily=sb6432\ngrid=3x3\nholes=2,1\n");
    start("icebreaker --keys sb6432:8",
          "--panel holed.ini serve --socket s --raw-panel-keys 1-7 --raw-panel");
    say(client, "PanelTopology?\n");
    receive_line(client);
    write_text("topology", receive_line(client) + strlen("_panelTopology_HWC="));
    assert_string_equal(
        shell_ok("jq -c '.grids[] | [.title, .topLeftCellIndexX, .topLeftCellIndexY, "
                 ".cols, .rows, (.HWcMap | map(map(.ids)))]' topology"),
        "[\"Grid 1\",1,0,2,1,[[[2],[3]]]]\n"
        "[\"Grid 2\",0,1,2,2,[[[4],[5]],[[6],[7]]]]\n"
        "[\"Grid 3\",2,2,1,1,[[[8]]]]\n");
    stop();
}

static void a_binary_ping_is_answered_in_ascii(void **state)
{
    start_with(1);
    FILE *probing = connect_client();
    assert_int_equal(write(fileno(probing), "\2\0\0\0\10\1", 6), 6);
    assert_string_equal(receive_line(probing), "RDY");
    say(probing, "\n");
    sync_with(probing);
    fclose(probing);
    stop();
}

static void states_colours_dimming_and_blinking_are_lights(void **state)
{
    start_with(6);
    assert_true(is_lit(0, 0, 0, 0));
    say(client,
        "HWCc#1,2,3,4=138\nHWC#1=2\nHWC#2=36\nHWC#3,store,99=5\nHWCc#4=%d\nHWC#4,5=4\nHWC#6=%d\n",
        0xC0 | 0x1C, 0x100 | 3);
    eventually(is_lit(0, 255, 0, 0) && is_lit(1, 0, 0, 255) && is_lit(2, 0, 0, 127) &&
               is_lit(3, 85, 255, 0) && is_lit(4, 255, 255, 255));
    for (int blink = 0; blink < 4; blink++)
        eventually(is_lit(5, 0, blink % 2 * 255, 0));
    say(client, "DimmedGain=16\n");
    eventually(is_lit(2, 0, 0, 63));
    say(client, "PanelBrightness=4,8\n");
    eventually(is_lit(0, 127, 0, 0));
    say(client, "ClearLEDs\nHWC#2=4\n");
    eventually(is_lit(0, 0, 0, 0) && is_lit(1, 127, 127, 127));
    sync_with(client);
    stop();
}

static void text_is_lit_and_stays_legible_with_its_lamp_off(void **state)
{
    start_with(2);
    say(client, "HWC#1=2\nHWCt#1=-12|3||Mic||||||1|-48|0\nHWCt#2=|||VT|1|One|Two||||||||||||1\n");
    struct picture mic = expected_label(
                       "-12dB", (icekeys_label_options){.invert = true,
                                                        .title = "Mic",
                                                        .title_style = ICEKEYS_TITLE_ON_A_BAR,
                                                        .has_level = true,
                                                        .level = 0.75}),
                   two =
                       expected_label("One\nTwo",
                                      (icekeys_label_options){
                                          .title = "VT", .title_style = ICEKEYS_TITLE_UNDERLINED}),
                   blank = blank_picture(64, 32);
    eventually(rig_shows(rig, 0, mic) && rig_shows(rig, 1, two) && is_lit(1, 85, 85, 85));
    say(client, "HWCt#2=|7\n");
    eventually(rig_shows(rig, 1, blank) && is_lit(1, 0, 0, 0));
    say(client, "ClearDisplays\n");
    eventually(rig_shows(rig, 0, blank) && is_lit(0, 255, 0, 0));
    stop();
}

// Sends the picture in parts of 86 bytes. Without a size, it uses the protocol's legacy form.
static void send_picture(FILE *to, const char *command, const char *size, const uint8_t *bytes,
                         int count)
{
    int last = (count - 1) / 86;
    for (int part = 0; part <= last; part++)
        say(to, "%s=%d%s:%s\n", command, part,
            part == 0 && size ? text_of("/%d,%s", last, size) : "",
            base64_of(bytes + (ptrdiff_t)86 * part, part < last ? 86 : count - 86 * last));
}

static void a_lit_pixel_is_light_in_every_kind_of_picture(void **state)
{
    start_with(5);
    struct picture picture = random_picture(64, 32), placed = blank_picture(64, 32);
    uint8_t mono[256] = {0}, grey[1024] = {0}, rgb[4096] = {0};
    for (int i = 0; i < 2048; i++) {
        int x = i % 64, y = i / 64;
        set_dark_at(placed, x, y, x < 58 || y < 3 || y >= 5 || x == 59);
        if (is_dark_at(picture, x, y))
            continue;
        mono[i / 8] |= 0x80 >> i % 8;
        grey[i / 2] |= i % 2 ? 0x0F : 0xF0;
        memset(rgb + (ptrdiff_t)2 * i, 0xFF, 2);
    }
    send_picture(client, "HWCg#1", NULL, mono, sizeof mono);
    send_picture(client, "HWCg#2", "64x32", mono, sizeof mono);
    send_picture(client, "HWCgGray#3", "64x32", grey, sizeof grey);
    send_picture(client, "HWCgRGB#4", "64x32,0,0", rgb, sizeof rgb);
    send_picture(client, "HWCg#5", "9x2,58,3", (const uint8_t *)"\xBF\x80\xBF\x80", 4);
    for (int key = 0; key < 5; key++)
        eventually(rig_shows(rig, key, key < 4 ? picture : placed));
    stop();
}

static void all_clients_hear_presses_and_no_key_stays_held(void **state)
{
    start_with(3);
    rig_set_contact(rig, 2, true);
    assert_string_equal(receive_line(client), "HWC#3=Down");
    FILE *late = connect_client();
    sync_with(late);
    rig_set_contact(rig, 2, false);
    assert_string_equal(receive_line(client), "HWC#3=Up");
    rig_set_contact(rig, 0, true);
    assert_string_equal(receive_line(client), "HWC#1=Down");
    assert_string_equal(receive_line(late), "HWC#1=Down");

    char *socket = text_of("%s", rig->socket);
    rig_stop(rig);
    assert_string_equal(receive_line(client), "HWC#1=Up");
    assert_string_equal(receive_line(late), "HWC#1=Up");
    fclose(late);
    say(client, "HWC#2=3\n");
    sync_with(client);
    rig = rig_start("icebreaker --keys sb6432:3 --live --behavioural");
    assert_int_equal(link(rig->socket, socket), 0);
    eventually(is_lit(1, 0, 255, 0));

    rig_set_contact(rig, 1, true);
    assert_string_equal(receive_line(client), "HWC#2=Down");
    stop_icekeys();
    assert_string_equal(receive_line(client), "HWC#2=Up");
    fclose(client);
    rig_stop(rig);
}

// A hundred releases are too many to send with the usual spacing in the time that a stop may take.
static void a_stop_releases_a_hundred_held_keys(void **state)
{
    enum { HELD = 100 };
    start("icebreaker-wall --keys sb6432:100", "--keys sb6432:10x10 raw-panel --listen");
    for (int key = 0; key < HELD; key++)
        rig_set_contact(rig, key, true);
    for (int key = 0; key < HELD; key++)
        assert_contains(receive_line(client), "=Down");
    stop_icekeys();
    for (int key = 0; key < HELD; key++)
        assert_string_equal(receive_line(client), text_of("HWC#%d=Up", key + 1));
    assert_string_equal(receive_line(client), "");
    fclose(client);
    rig_stop(rig);
}

static void a_heartbeat_drops_silent_clients_and_sleep_swallows_a_press(void **state)
{
    start_with(2);
    FILE *silent = connect_client();
    say(silent, "HeartBeatTimer=250\n");
    assert_string_equal(receive_line(silent), "_heartBeatTimer=250");
    say(client, "HeartBeatTimer=250\n");
    assert_string_equal(receive_line(client), "_heartBeatTimer=250");
    for (int ping = 0; ping < 12; ping++) {
        assert_string_equal(receive_line(client), "ping");
        say(client, ping < 11 ? "ack\n" : "HeartBeatTimer=0\n");
    }
    for (int ping = 0; strcmp(receive_line(silent), "ping") == 0; ping++)
        assert_in_range(ping, 0, 12);
    assert_true(feof(silent));
    fclose(silent);
    eventually(strcmp(receive_line(client), "_heartBeatTimer=0") == 0);

    say(client, "HWC#1=2\nSleepTimer=200\n");
    assert_string_equal(receive_line(client), "_sleepTimer=200");
    assert_string_equal(receive_line(client), "_isSleeping=1");
    eventually(is_lit(0, 0, 0, 0));
    say(client, "SleepTimer=600000\nSleepTimer?\n");
    assert_string_equal(receive_line(client), "_sleepTimer=600000");
    assert_string_equal(receive_line(client), "_sleepTimer=600000");
    rig_set_contact(rig, 0, true);
    assert_string_equal(receive_line(client), "_isSleeping=0");
    eventually(is_lit(0, 255, 0, 0));
    rig_set_contact(rig, 1, true);
    assert_string_equal(receive_line(client), "HWC#2=Down");
    stop();
}

static void a_page_of_256_keys_is_a_few_commits(void **state)
{
    start("icebreaker-wall --keys sb6432:256", "--keys sb6432:16x16 raw-panel --listen");
    for (int id = 1; id <= 256; id++)
        say(client, "HWC#%d=2\nHWCt#%d=|||||Go\n", id, id);
    eventually(is_lit(255, 255, 0, 0) && rig_view(rig, 255).dark[0][0]);
    assert_in_range(rig_count_commits(rig, 256), 1, 16);
    stop();
}

static void bad_input_neither_stops_the_server_nor_grows_its_memory(void **state)
{
    // The sanitizer would otherwise keep what has been freed.
    setenv("ASAN_OPTIONS", "quarantine_size_mb=1", 1);
    start_with(2);
    unsetenv("ASAN_OPTIONS");
    long before = memory_kb(icekeys_process, "RssAnon");
    FILE *endless = connect_client(), *deaf = connect_client(), *browser = connect_client();
    for (int i = 0; i < 300; i++)
        say(endless, "%0100000d", 0);
    while (send(fileno(deaf), "PanelTopology?\nmap\n", 19, MSG_DONTWAIT) == 19) {
    }
    for (int i = 0; i < 500; i++)
        say(client, "HWCgRGB#%d=0/999,320x240:%01000d\n", i, 0);
    say(browser, "POST / HTTP/1.1\r\n\r\nHWC#2=2\n");
    assert_string_equal(receive_line(browser), "");

    // SKAARHOJ's client begins with a binary ping, and chooses ASCII if it gets no answer.
    assert_int_equal(write(fileno(client), "\2\0\0\0\x08\1\n", 7), 7);
    assert_string_equal(receive_line(client), "nack");
    for (const char *byte = "HWC#1=3\r\n"; *byte; byte++, usleep(2000))
        say(client, "%c", *byte);
    eventually(is_lit(0, 0, 255, 0));
    say(endless, "\n");
    assert_string_equal(receive_line(endless), "nack");
    assert_in_range(memory_kb(icekeys_process, "RssAnon"), 1, before + 12000);

    // Whole lines count even if their client has left, but a line that was cut short does not.
    say(endless, "list\nHWC#1=2\nHWC#2=3");
    fclose(endless);
    eventually(is_lit(0, 255, 0, 0));
    sync_with(client);
    assert_true(is_lit(1, 0, 0, 0));
    fclose(deaf);
    fclose(browser);
    stop();
}

static void the_service_shares_its_keys_with_scripts(void **state)
{
    start("icebreaker --keys sb6432:2",
          "--keys sb6432:2x1 serve --socket s --raw-panel-keys 1 --raw-panel");
    shell_ok("icekeys --socket s color blue --key 0");
    say(client, "Clear\nHWC#1,2=2\nmap\n");
    assert_string_equal(receive_line(client), "map=2:2");
    eventually(is_lit(1, 255, 0, 0));
    assert_true(is_lit(0, 0, 0, 255));
    rig_set_contact(rig, 0, true);
    rig_set_contact(rig, 1, true);
    assert_string_equal(receive_line(client), "HWC#2=Down");
    shell_ok("! grep authentication log");
    assert_fails(1, "Address already in use", "free port",
                 text_of("icekeys raw-panel --listen 127.0.0.1:%d", port));
    stop();
}

static void an_open_address_gets_a_warning_and_a_wrong_one_an_error(void **state)
{
    assert_contains(shell("icekeys --sim none raw-panel --listen 0.0.0.0:0").err,
                    "no authentication");
    assert_fails(2, "not an address", "127.0.0.1:9923", "icekeys raw-panel --listen 9923");
    assert_fails(2, "not an address", "HOST:PORT", "icekeys raw-panel --listen :9923");
}

static void a_press_from_a_stop_of_the_program_is_not_passed_on(void **state)
{
    start_with(2);
    kill(icekeys_process, SIGSTOP);
    rig_set_contact(rig, 0, true);
    usleep(100000);
    rig_set_contact(rig, 0, false);
    usleep(2500000);
    kill(icekeys_process, SIGCONT);
    rig_set_contact(rig, 1, true);
    assert_string_equal(receive_line(client), "HWC#2=Down");
    stop();
}

int main(void)
{
    signal(SIGPIPE, SIG_IGN);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_press_from_a_stop_of_the_program_is_not_passed_on),
        cmocka_unit_test(the_panel_describes_itself),
        cmocka_unit_test(the_grids_cover_the_keys_and_have_no_empty_place),
        cmocka_unit_test(a_binary_ping_is_answered_in_ascii),
        cmocka_unit_test(states_colours_dimming_and_blinking_are_lights),
        cmocka_unit_test(text_is_lit_and_stays_legible_with_its_lamp_off),
        cmocka_unit_test(a_lit_pixel_is_light_in_every_kind_of_picture),
        cmocka_unit_test(all_clients_hear_presses_and_no_key_stays_held),
        cmocka_unit_test(a_stop_releases_a_hundred_held_keys),
        cmocka_unit_test(a_heartbeat_drops_silent_clients_and_sleep_swallows_a_press),
        cmocka_unit_test(a_page_of_256_keys_is_a_few_commits),
        cmocka_unit_test(bad_input_neither_stops_the_server_nor_grows_its_memory),
        cmocka_unit_test(the_service_shares_its_keys_with_scripts),
        cmocka_unit_test(an_open_address_gets_a_warning_and_a_wrong_one_an_error),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

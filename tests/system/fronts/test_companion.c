// Tests "icekeys companion" between a scripted server and the key models.
#include "tests/support/rig.h"
#include "tests/support/scripted_companion.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <signal.h>
#include <sys/socket.h>
#include <unistd.h>

#define ADDED \
    "ADD-DEVICE OK DEVICEID=\"icekeys:desk\" \nBRIGHTNESS DEVICEID=\"icekeys:desk\" VALUE=100 \n"
#define STATE "KEY-STATE DEVICEID=\"icekeys:desk\" "
#define PRESS "KEY-PRESS DEVICEID=icekeys:desk "

static struct rig *rig;
static struct companion server;

// Keeps the connection alive while it waits.
#define eventually(condition)                                                       \
    for (int tries = 0; !(condition);                                               \
         tries++, usleep(20000), server.client ? companion_sync(&server) : (void)0) \
    require(tries < 1500, "never: %s", #condition)

static const char *start(const char *board, const char *options, const char *api_version)
{
    rig = rig_start(text_of("%s --live --behavioural", board));
    server =
        companion_start(text_of("--device unix:%s --id desk %s companion ", rig->socket, options));
    const char *request = companion_accept(&server, api_version);
    companion_say(&server, ADDED);
    return request;
}

static void stop(void)
{
    companion_stop(&server);
    companion_hang_up(&server);
    rig_stop(rig);
}

static struct picture turned_label_of(const char *text, bool invert, int rotation)
{
    // On a busy machine, several of these calls in a row take so long that the client would give up
    // on a silent server.
    if (server.client)
        companion_sync(&server);
    return expected_label(text, (icekeys_label_options){.invert = invert, .rotation = rotation});
}

static struct picture label_of(const char *text, bool invert)
{
    return turned_label_of(text, invert, 0);
}

static void wait_for(int key, const char *text, bool invert, const char *rgb)
{
    struct picture expected = label_of(text, invert);
    struct ik_sim_view view;
    eventually(
        (view = rig_view(rig, key), shows(view.dark, expected) && memcmp(view.upper, rgb, 3) == 0));
}

static void say_text(const char *key, const char *text, const char *more)
{
    companion_say(&server, STATE "%s PRESSED=0 %s TEXT=\"%s\" FONT_SIZE=\"auto\" \n", key, more,
                  base64_of(text, strlen(text)));
}

static void text_colours_page_keys_brightness_and_clear_arrive(void **state)
{
    start("icebreaker --keys sb6432:4", "--keys sb6432:2x2", "1.12.0");
    say_text("CONTROLID=\"1\"", "CAM Ü1", "COLOR=\"#ff0000\" TEXTCOLOR=\"#ffffff\"");
    say_text("CONTROLID=\"0\"", "Fade\\nout", "COLOR=\"#000000\" TEXTCOLOR=\"#00ff00\"");
    say_text("CONTROLID=\"2\"", "", "TYPE=\"PAGEUP\" COLOR=\"#000000\" TEXTCOLOR=\"#000000\"");
    say_text("CONTROLID=\"3\"", "", "LOCATION=\"12/1/1\" TYPE=\"PAGENUM\"");
    wait_for(1, "CAM Ü1", false, "\xFF\0\0");
    wait_for(0, "Fade\nout", true, "\0\xFF\0");
    wait_for(2, "Page\nup", true, "\xFF\xFF\xFF");
    wait_for(3, "Page 12", true, "\xFF\xFF\xFF");

    companion_say(&server, "BRIGHTNESS VALUE=50 \n");
    eventually(rig_view(rig, 1).upper[0] < 200);
    companion_say(&server, "KEYS-CLEAR DEVICEID=\"icekeys:desk\" \n");
    wait_for(1, "", true, "\0\0\0");
    stop();
}

static void backslashes_stay_an_outage_stays_dim_and_a_snapshot_has_the_page(void **state)
{
    start("icebreaker --keys sb6432:1", "--keys sb6432:1x1 --snapshot last.png", "1.12.0");
    companion_say(&server, "BRIGHTNESS VALUE=30 \n");
    say_text("CONTROLID=0", "", "COLOR=#ff0000");
    eventually(rig_view(rig, 0).upper[0] > 0 && rig_view(rig, 0).upper[0] < 100);
    companion_hang_up(&server);
    struct picture offline = label_of("Offline", true);
    eventually(rig_shows(rig, 0, offline));
    assert_in_range(rig_view(rig, 0).upper[0], 1, 100);

    companion_accept(&server, "1.12.0");
    companion_say(&server, ADDED);
    say_text("CONTROLID=0", "\\\\srv\\new", "COLOR=#ff0000");
    wait_for(0, "\\\\srv\new", false, "\xFF\0\0");
    stop();
    assert_same_picture(read_snapshot("last.png", 64, 32), label_of("\\\\srv\new", false));
}

static void the_manifest_has_mixed_sizes_and_bitmaps_arrive(void **state)
{
    shell_ok("printf '[port 0]\\nfamily=sb6432\\ngrid=1x1\\n[port "
             "1]\\nfamily=sd3624\\ngrid=1x1\\nat=2,1' >mixed.ini");
    const char *request =
        start("hx8k --keys sb6432:1 --keys sd3624:1", "--panel mixed.ini --bitmaps", "1.9.0");
    assert_contains(
        request, "DEVICEID=icekeys:desk PRODUCT_NAME=icekeys PINCODE_LOCK=FULL LAYOUT_MANIFEST=");
    assert_string_equal(
        shell_ok("echo %s | base64 -d | jq -c '.stylePresets as $all | $all.default.colors, "
                 "(.controls | map_values([.row, .column, $all[.stylePreset].bitmap[]]))'",
                 strstr(request, "FEST=") + 5),
        "\"hex\"\n{\"0\":[0,0,64,32],\"1\":[1,2,36,24]}\n");

    struct picture picture = random_picture(36, 24);
    uint8_t rgb[36 * 24 * 3];
    for (size_t i = 0; i < sizeof rgb; i++)
        rgb[i] = is_dark_at(picture, (int)i / 3 % 36, (int)i / 3 / 36) ? 0 : 255;
    companion_say(&server, STATE "CONTROLID=\"1\" BITMAP=\"%s\" \n", base64_of(rgb, sizeof rgb));
    eventually(rig_shows(rig, 1, picture));
    companion_say(&server, STATE "CONTROLID=\"0\" BITMAP=\"%s\" TEXT=\"T0s=\" \n",
                  base64_of(rgb, sizeof rgb));
    wait_for(0, "OK", true, "\xFF\xFF\xFF");
    stop();
}

static void an_old_server_gets_the_simple_form_and_numbers_places(void **state)
{
    shell_ok("printf '[port 0]\\nfamily=sb6432\\ngrid=2x2\\nholes=1,0' >holed.ini");
    assert_string_equal(start("icebreaker --keys sb6432:3", "--panel holed.ini", "1.7.1"),
                        "ADD-DEVICE DEVICEID=icekeys:desk PRODUCT_NAME=icekeys KEYS_TOTAL=4 "
                        "KEYS_PER_ROW=2 BITMAPS=72 COLORS=true TEXT=true");
    say_text("KEY=1", "Hole", "COLOR=#ff0000");
    say_text("KEY=2", "Two", "COLOR=#0000ff");
    wait_for(1, "Two", false, "\0\0\xFF");
    rig_set_contact(rig, 2, true);
    assert_string_equal(companion_hear(&server), PRESS "KEY=3 PRESSED=true");
    rig_set_contact(rig, 2, false);
    assert_string_equal(companion_hear(&server), PRESS "KEY=3 PRESSED=false");
    stop();
}

static void a_lost_server_shows_and_held_keys_are_released(void **state)
{
    start("icebreaker --keys sb6432:2", "--keys sb6432:2x1", "1.12.0");
    say_text("CONTROLID=1", "Cam", "LOCATION=\"1/0/1\" COLOR=#ff0000");
    wait_for(1, "Cam", false, "\xFF\0\0");
    rig_set_contact(rig, 1, true);
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=1 PRESSED=true");
    companion_hang_up(&server);
    struct picture offline = label_of("Offline", true);
    eventually(rig_shows(rig, 0, offline));

    companion_accept(&server, "1.12.0");
    // The release must wait, because Companion would miss it while the surface is locked or shows
    // another page.
    companion_say(&server, ADDED "LOCKED-STATE LOCKED=1 \nLOCKED-STATE LOCKED=0 \n" STATE
                                 "CONTROLID=\"1\" LOCATION=\"2/0/1\" PRESSED=0 \n");
    companion_sync(&server);
    companion_say(&server, STATE "CONTROLID=\"1\" LOCATION=\"1/0/1\" PRESSED=1 \n");
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=1 PRESSED=false");
    rig_set_contact(rig, 0, true);
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=0 PRESSED=true");

    companion_stop(&server);
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=0 PRESSED=false");
    assert_string_equal(companion_hear(&server), "REMOVE-DEVICE DEVICEID=icekeys:desk");
    assert_string_equal(companion_hear(&server), "QUIT");
    require(rig_shows(rig, 0, offline), "the keys do not say that it has stopped");
    companion_hang_up(&server);
    rig_stop(rig);
}

static void a_locked_surface_enters_digits_and_no_presses(void **state)
{
    assert_contains(start("icebreaker --keys sb6432:12", "--keys sb6432:4x3", "1.8.0"),
                    "PINCODE_LOCK=FULL");
    companion_say(&server, "LOCKED-STATE LOCKED=1 CHARACTER_COUNT=2 \nKEYS-CLEAR \n");
    wait_for(9, "0", false, "\xFF\xFF\xFF");
    wait_for(11, "Locked\n**", true, "\xFF\xFF\xFF");
    rig_set_contact(rig, 11, true);
    rig_set_contact(rig, 4, true);
    assert_string_equal(companion_hear(&server), "PINCODE-KEY DEVICEID=icekeys:desk KEY=5");
    companion_say(&server, "LOCKED-STATE LOCKED=0 \n");
    say_text("KEY=11", "Back", "COLOR=#ff0000");
    wait_for(11, "Back", false, "\xFF\0\0");
    stop();
}

static void the_angle_comes_from_the_lock_or_from_the_locations(void **state)
{
    start("icebreaker --keys sb6432:2", "--keys sb6432:2x1", "1.12.0");
    struct picture one = turned_label_of("1", false, 180), go = turned_label_of("Go", false, 270),
                   upright = label_of("Go", false);
    companion_say(&server, "LOCKED-STATE LOCKED=1 CHARACTER_COUNT=0 ROTATION=180 \n");
    eventually(rig_shows(rig, 1, one));
    companion_say(&server, "LOCKED-STATE LOCKED=0 CHARACTER_COUNT=0 ROTATION=90 \n");
    say_text("CONTROLID=0", "Go", "COLOR=#ff0000");
    eventually(rig_shows(rig, 0, go));

    say_text("CONTROLID=0", "Go", "LOCATION=1/2/3 COLOR=#ff0000");
    say_text("CONTROLID=1", "Go", "LOCATION=1/2/4 COLOR=#ff0000");
    eventually(rig_shows(rig, 0, upright));
    // These are the locations that Companion gives a row that is rotated by 90 degrees.
    say_text("CONTROLID=0", "Go", "LOCATION=1/0/0 COLOR=#ff0000");
    say_text("CONTROLID=1", "Go", "LOCATION=1/1/0 COLOR=#ff0000");
    eventually(rig_shows(rig, 0, go));
    stop();
}

static void the_next_server_takes_over_and_each_gets_its_release(void **state)
{
    rig = rig_start("icebreaker --keys sb6432:1 --live --behavioural");
    struct companion first = companion_listen(), absent = companion_listen();
    close(absent.listener);
    server = companion_start(
        text_of("--device unix:%s --id desk --keys sb6432:1x1 companion 127.0.0.1:%d,127.0.0.1:%d,",
                rig->socket, first.port, absent.port));
    companion_accept(&first, "1.12.0");
    companion_say(&first, ADDED STATE "CONTROLID=0 LOCATION=1/0/0 PRESSED=0 \n");
    companion_sync(&first);
    rig_set_contact(rig, 0, true);
    assert_string_equal(companion_hear(&first), PRESS "CONTROLID=0 PRESSED=true");
    companion_hang_up(&first);

    companion_accept(&server, "1.12.0");
    companion_say(&server, ADDED);
    rig_set_contact(rig, 0, false);
    say_text("CONTROLID=0", "Spare", "LOCATION=1/0/0 COLOR=#ff0000");
    wait_for(0, "Spare", false, "\xFF\0\0");
    companion_hang_up(&server);

    companion_accept(&first, "1.12.0");
    companion_say(&first, ADDED STATE "CONTROLID=0 LOCATION=1/0/0 PRESSED=1 \n");
    assert_string_equal(companion_hear(&first), PRESS "CONTROLID=0 PRESSED=false");
    stop();
    companion_hang_up(&first);
    close(first.listener);
}

static void the_next_server_takes_over_from_one_that_falls_silent(void **state)
{
    rig = rig_start("icebreaker --keys sb6432:1 --live --behavioural");
    struct companion first = companion_listen();
    server = companion_start(
        text_of("--device unix:%s --id desk --keys sb6432:1x1 companion 127.0.0.1:%d,", rig->socket,
                first.port));
    companion_accept(&first, "1.12.0");
    companion_say(&first, ADDED);
    companion_sync(&first);

    companion_accept(&server, "1.12.0");
    companion_say(&server, ADDED);
    say_text("CONTROLID=0", "Spare", "COLOR=#ff0000");
    wait_for(0, "Spare", false, "\xFF\0\0");
    rig_set_contact(rig, 0, true);
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=0 PRESSED=true");
    stop();
    shell_ok("grep ':%d: .*silent for 5 s' log", first.port);
    companion_hang_up(&first);
    close(first.listener);
}

static void the_service_shares_its_keys_between_companion_and_scripts(void **state)
{
    rig = rig_start("icebreaker --keys sb6432:2 --live --behavioural");
    server =
        companion_start(text_of("--device unix:%s --keys sb6432:2x1 serve --socket s --id desk "
                                "--companion-keys 1 --companion ",
                                rig->socket));
    const char *request = companion_accept(&server, "1.12.0");
    assert_string_equal(
        shell_ok("echo %s | base64 -d | jq -c '.controls | keys'", strstr(request, "FEST=") + 5),
        "[\"1\"]\n");
    companion_say(&server, ADDED);
    shell_ok("icekeys --socket s text Mine --key 0 --color blue");
    say_text("CONTROLID=0", "Theirs", "COLOR=#ff0000");
    say_text("CONTROLID=1", "Theirs", "COLOR=#ff0000");
    wait_for(1, "Theirs", false, "\xFF\0\0");
    rig_set_contact(rig, 0, true);
    rig_set_contact(rig, 1, true);
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=1 PRESSED=true");
    companion_hang_up(&server);
    wait_for(1, "Offline", true, "\xFF\x81\0");
    wait_for(0, "Mine", false, "\0\0\xFF");
    stop();
}

static void a_page_of_256_keys_is_a_few_commits(void **state)
{
    start("icebreaker-wall --keys sb6432:256", "--keys sb6432:16x16", "1.12.0");
    wait_for(255, "", true, "\0\0\0");
    for (int line = 0; line < 512; line++)
        say_text(text_of("CONTROLID=\"%d\"", line / 2), "Go", "COLOR=\"#ff0000\"");
    wait_for(255, "Go", false, "\xFF\0\0");

    assert_in_range(rig_count_commits(rig, 256), 1, 16);
    stop();
}

static void nonsense_changes_nothing_and_split_lines_work(void **state)
{
    start("icebreaker --keys sb6432:2", "--keys sb6432:2x1 --bitmaps", "1.12.0");
    for (const char *byte = STATE "CONTROLID=\"0\" NEW=\"a \"b\"c d\" TEXT=\"T0s=\" \r\n"; *byte;
         byte++, usleep(500))
        companion_say(&server, "%c", *byte);
    wait_for(0, "OK", true, "\xFF\xFF\xFF");

    long before = memory_kb(server.icekeys, "VmRSS");
    for (int i = 0; i < 200; i++)
        companion_say(&server, "%0100000d", 0);
    companion_say(&server, "\n\nNEWS A=1\n= =\" \"\nKEY-STATE\nKEY-STATE CONTROLID=-1\nKEY-STATE "
                           "CONTROLID=2\nKEY-STATE CONTROLID=\"\n"
                           "KEY-STATE CONTROLID=0 BITMAP=\"!!\" TEXT=\"!!\"\nBRIGHTNESS "
                           "VALUE=-5\nBRIGHTNESS VALUE=1e99\nLOCKED-STATE\n"
                           "ADD-DEVICE ERROR MESSAGE=\"Device exists elsewhere\" \n");
    say_text("CONTROLID=1", "\xC9t\xE9", "COLOR=mauvish");
    wait_for(1, "Été", true, "\xFF\xFF\xFF");
    wait_for(0, "OK", true, "\xFF\xFF\xFF");
    assert_in_range(memory_kb(server.icekeys, "VmRSS"), 1, before + 8000);
    stop();
}

static void a_silent_or_refusing_server_is_tried_again(void **state)
{
    start("icebreaker --keys sb6432:1", "--keys sb6432:1x1", "1.12.0");
    companion_accept(&server, "1.12.0");
    companion_say(&server, "ADD-DEVICE ERROR MESSAGE=\"Too \x1B many\" \n");
    companion_accept(&server, "1.12.0");
    // Behave as Companion does for an ID that is in use: answer pings, and nothing else.
    char line[64];
    while (fgets(line, sizeof line, server.client))
        send(fileno(server.client), "PONG x \n", 8, MSG_NOSIGNAL);
    companion_accept(&server, "1.12.0");
    stop();
    shell_ok("grep 'silent for 5 s' log && grep 'Too ? many' log && grep 'in use' log");
}

static void it_waits_for_a_board_that_is_absent_or_lost(void **state)
{
    unplug_all();
    shell_ok("rm -f log");
    server = companion_start("--device unix:late.socket --keys sb6432:1x1 companion ");
    shell_ok("timeout 60 sh -c 'until grep -qs \"waiting for the board\" log; do sleep 0.1; done'");
    for (int round = 0; round < 2; round++) {
        rig = rig_start("icebreaker --keys sb6432:1 --live");
        assert_int_equal(rename(rig->socket, "late.socket"), 0);
        if (round == 0) {
            companion_accept(&server, "1.12.0");
            companion_say(&server, ADDED);
        }
        wait_for(0, round == 0 ? "" : "Meanwhile", true, round == 0 ? "\0\0\0" : "\xFF\xFF\xFF");
        rig_stop(rig);
        say_text("CONTROLID=0", "Meanwhile", "");
    }
    companion_stop(&server);
    companion_hang_up(&server);
}

static void wrong_addresses_are_refused(void **state)
{
    assert_fails(2, "not an address", "HOST:PORT", "icekeys companion http://127.0.0.1/");
    assert_fails(2, "port 0", "65535", "icekeys companion [::1]:0");
    assert_fails(2, "\"\" is not an address", "HOST:PORT", "icekeys companion 127.0.0.1,");
    assert_fails(2, "too many", "main,spare", "icekeys companion 127.0.0.1 127.0.0.2");
    assert_fails(2, "--bitmaps", "--companion", "icekeys --sim hx8k serve --socket s --bitmaps");
}

static void a_press_from_a_stop_of_the_program_is_not_passed_on(void **state)
{
    start("icebreaker --keys sb6432:2", "--keys sb6432:2x1", "1.12.0");
    companion_sync(&server);
    kill(server.icekeys, SIGSTOP);
    rig_set_contact(rig, 0, true);
    usleep(100000);
    rig_set_contact(rig, 0, false);
    usleep(2500000);
    kill(server.icekeys, SIGCONT);
    rig_set_contact(rig, 1, true);
    assert_string_equal(companion_hear(&server), PRESS "CONTROLID=1 PRESSED=true");
    assert_contains(shell_ok("cat log"), "a press of key 0 is over 2 s old");
    stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_press_from_a_stop_of_the_program_is_not_passed_on),
        cmocka_unit_test(text_colours_page_keys_brightness_and_clear_arrive),
        cmocka_unit_test(backslashes_stay_an_outage_stays_dim_and_a_snapshot_has_the_page),
        cmocka_unit_test(the_manifest_has_mixed_sizes_and_bitmaps_arrive),
        cmocka_unit_test(an_old_server_gets_the_simple_form_and_numbers_places),
        cmocka_unit_test(a_lost_server_shows_and_held_keys_are_released),
        cmocka_unit_test(a_locked_surface_enters_digits_and_no_presses),
        cmocka_unit_test(the_angle_comes_from_the_lock_or_from_the_locations),
        cmocka_unit_test(the_next_server_takes_over_and_each_gets_its_release),
        cmocka_unit_test(the_next_server_takes_over_from_one_that_falls_silent),
        cmocka_unit_test(the_service_shares_its_keys_between_companion_and_scripts),
        cmocka_unit_test(a_page_of_256_keys_is_a_few_commits),
        cmocka_unit_test(nonsense_changes_nothing_and_split_lines_work),
        cmocka_unit_test(a_silent_or_refusing_server_is_tried_again),
        cmocka_unit_test(it_waits_for_a_board_that_is_absent_or_lost),
        cmocka_unit_test(wrong_addresses_are_refused),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// The shipped transport, through the real libftdi and libusb, and the mock of usbfs.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

static void pictures_arrive(void **state)
{
    struct rig *rig = rig_alone(text_of("icebreaker --keys %s:16", (const char *)*state));
    icekeys *panel = open_panel("ib0", text_of("%s:4x4", (const char *)*state));
    assert_false(info_of(panel).simulated);

    uint64_t digests[16];
    for (int frame = 0; frame < 6; frame++) {
        for (int key = 0; key < 16; key++)
            digests[key] = add_to_digest(frame ? digests[key] : DIGEST_OF_NOTHING,
                                         stage_random_picture(panel, key));
        assert_ok(panel, icekeys_commit(panel));
    }
    close_panel(panel);

    for (int key = 0; key < 16; key++)
        assert_int_equal(rig_view(rig, key).picture_digest, digests[key]);
    rig_stop(rig);
}

static void two_commands_in_a_row_add_up(void **state)
{
    struct rig *rig = rig_alone(text_of("icebreaker --keys %s:4", (const char *)*state));
    struct ik_sim_view blank = rig_view(rig, 0);
    struct picture first = random_picture((int)blank.width, (int)blank.height);
    struct picture second = random_picture((int)blank.width, (int)blank.height);
    shell_ok("rm -f first second");
    append_pbm("first", first);
    append_pbm("second", second);

    const char *keys = *state;
    shell_ok("icekeys --keys %s:2x2 show first --key 1", keys);
    shell_ok("icekeys --keys %s:2x2 color red --key 1", keys);
    shell_ok("icekeys --keys %s:2x2 show second --key 2", keys);
    shell_ok("icekeys --keys %s:2x2 info", keys);
    shell_ok("icekeys --keys %s:2x2 color lime --key 3", keys);

    // Each has shown its picture once and nothing else, so none was blanked in between.
    struct ik_sim_view one = rig_view(rig, 1), two = rig_view(rig, 2), three = rig_view(rig, 3);
    assert_int_equal(one.picture_digest, add_to_digest(DIGEST_OF_NOTHING, first));
    assert_int_equal(two.picture_digest, add_to_digest(DIGEST_OF_NOTHING, second));
    assert_int_equal(three.picture_digest, DIGEST_OF_NOTHING);
    assert_true(one.upper[0] > 0 && one.upper[1] == 0);
    assert_true(two.upper[0] > 0 && two.upper[1] > 0);
    assert_true(three.upper[0] == 0 && three.upper[1] > 0);
    rig_stop(rig);
}

static void what_is_not_committed_is_not_shown(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:2");
    icekeys *panel = open_panel(NULL, "sb6432:2x1");
    struct picture kept = stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_commit(panel));
    stage_random_picture(panel, 0);
    close_panel(panel);

    panel = open_panel(NULL, "sb6432:2x1");
    stage_random_picture(panel, 1);
    commit_and_wait(panel);
    close_panel(panel);
    assert_true(rig_shows(rig, 0, kept));
    rig_stop(rig);
}

static void boards_are_listed_and_chosen_by_name(void **state)
{
    struct rig *left = rig_alone("icebreaker --keys rgb16:1");
    struct rig *right = rig_start("icebreaker --keys rgb16:1");
    rig_plug_in(right, (struct plug){.product = "Dual RS232-HS"});
    bus_plug_in((struct plug){.product = "iCEBreaker V1.1a", .serial = "ib2", .denied = true});

    assert_string_equal(
        shell_ok("icekeys list"),
        "ib0\tiCEBreaker V1.0e\tboard\tport:1-1\n"
        "usb:1.3\tDual RS232-HS\tnot recognised: used only if named with --device\tport:1-2\n"
        "usb:1.4\t\tno permission: install the udev rule with \"make udev\"\tport:1-3\n");

    shell_ok("icekeys --keys rgb16:1x1 color red");
    assert_int_equal(rig_view(right, 0).pictures, 0);
    shell_ok("icekeys --device usb:1.3 --keys rgb16:1x1 color blue");
    struct ik_sim_view red = rig_view(left, 0), blue = rig_view(right, 0);
    assert_color(red.upper, 255, 0, 0);
    assert_color(blue.upper, 0, 0, 255);
    rig_stop(left);
    rig_stop(right);
}

#define COLOR "icekeys --keys sb6432:4x4 color red"

// Some iCEBreakers have a blank EEPROM. Such a board gets a new address whenever it is plugged in.
static void a_plain_descriptor_is_named_once_and_then_followed(void **state)
{
    const struct plug plain = {.product = "Dual RS232-HS", .port = 3};
    unplug_all();
    struct rig *rig = rig_start("icebreaker --keys sb6432:16");
    rig_plug_in(rig, plain);
    assert_fails(1, "\"Dual RS232-HS\" is your board", "--device port:1-3", COLOR);
    shell_ok("! ls bus/sys/1-3/detached*");
    shell_ok("ICEKEYS_DEVICE=port:1-3 " COLOR);
    assert_int_equal(rig_view(rig, 0).pictures, 1);

    icekeys *panel = open_panel("port:1-3", "sb6432:4x4");
    rig_stop(rig);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    bus_plug_in((struct plug){.product = "Dual RS232-HS", .port = 1});
    rig = rig_start("icebreaker --keys sb6432:16");
    rig_plug_in(rig, plain);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    close_panel(panel);
    shell_ok("! ls bus/sys/1-1/detached*");
    rig_stop(rig);
}

static void a_missing_or_forbidden_board_is_explained(void **state)
{
    unplug_all();
    assert_fails(1, "no board found", "--sim", COLOR);
    assert_fails(1, "no board found", "--sim", "icekeys color red");
    assert_fails(1, "serial number \"ib9\"", "--sim", COLOR " --device ib9");

    bus_plug_in((struct plug){.product = "JTAG adapter", .serial = "other"});
    assert_fails(1, "only other FTDI devices", "--device", COLOR);

    bus_plug_in((struct plug){.product = "iCEBreaker V1.0e", .serial = "ib0", .denied = true});
    assert_fails(1, "no permission", "make udev", COLOR);
    assert_fails(1, "no permission", "make udev", COLOR " --device ib0");

    bus_plug_in((struct plug){.product = "iCEBreaker V1.0e", .serial = "ib1"});
    bus_plug_in((struct plug){.product = "iCEBreaker V1.0e", .serial = "ib2"});
    assert_fails(2, "2 boards", "--device", COLOR);
}

static void a_board_in_use_is_left_alone(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:16");
    icekeys *panel = open_panel(NULL, "sb6432:4x4");
    assert_fails(1, "board ib0 is in use", "stop the other program", COLOR);
    assert_contains(shell_ok("icekeys list"), "ib0");

    struct picture picture = stage_random_picture(panel, 9);
    commit_and_wait(panel);
    close_panel(panel);
    assert_true(rig_shows(rig, 9, picture));
    rig_stop(rig);
}

static void a_board_without_our_bitstream_is_explained(void **state)
{
    struct rig *rig = rig_alone("icebreaker --bitstream none");
    assert_fails(1, "has no bitstream", "make flash", COLOR);
    rig_stop(rig);
    rig = rig_alone("icebreaker --bitstream other");
    assert_fails(1, "runs no icekeys bitstream", "make flash", COLOR);
    rig_stop(rig);
}

static void bad_input_leaves_the_keys_unchanged(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:16");
    shell_ok(COLOR);
    write_file("notes.txt", "no picture\n", 11);

    // Not even the start-up of another family may reach them.
    assert_fails(2, "sb9999", "choose from sb6432", "icekeys --keys sb9999:4x4 color blue");
    assert_fails(2, "20 keys", "drives 16", "icekeys --keys nkk64x32:5x4 color blue");
    assert_fails(2, "--key 16", "0 to 15", "icekeys --keys sd3624:4x4 color blue --key 16");
    assert_fails(1, "notes.txt is text", "give a picture",
                 "icekeys --keys sb6432:4x4 show notes.txt");

    struct ik_sim_view view = rig_view(rig, 0);
    assert_int_equal(view.pictures, 1);
    assert_color(view.upper, 255, 0, 0);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(pictures_arrive),
        FOR_EACH_FAMILY(two_commands_in_a_row_add_up),
        cmocka_unit_test(what_is_not_committed_is_not_shown),
        cmocka_unit_test(boards_are_listed_and_chosen_by_name),
        cmocka_unit_test(a_plain_descriptor_is_named_once_and_then_followed),
        cmocka_unit_test(a_missing_or_forbidden_board_is_explained),
        cmocka_unit_test(a_board_in_use_is_left_alone),
        cmocka_unit_test(a_board_without_our_bitstream_is_explained),
        cmocka_unit_test(bad_input_leaves_the_keys_unchanged),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

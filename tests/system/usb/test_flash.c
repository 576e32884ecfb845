// icekeys flash, with the real iceprog, against models of each board's flash.
// Arguments: an installed command, and the folder with the whole bitstreams that it must program.
#include "tests/support/rig.h"
#include "tests/support/shell.h"

#define FLASH ON_THE_MOCK "./icekeys flash "

static const struct plug ICEBREAKER = {.product = "iCEBreaker V1.0e", .serial = "ib0"},
                         LATTICE = {.product = "Lattice FTUSB Interface Cable"},
                         PLAIN = {.product = "Dual RS232-HS"},
                         LINK = {.product = "icekeys hx8k", .serial = "ik0001", .is_ft232h = true};

// The command finds its bitstreams beside itself. These have a preamble, and then noise.
static int prepare(void **state)
{
    static const char *const names[] = {"icebreaker.bin", "icebreaker-wall.bin", "hx8k.bin",
                                        "head.bin"};
    for (size_t i = 0; i < IK_COUNT(names); i++) {
        uint8_t bitstream[1000] = {0xFF, 0x00, 0x00, 0xFF, 0x7E, 0xAA, 0x99, 0x7E};
        random_bytes(bitstream + 8, sizeof bitstream - 8);
        write_file(names[i], bitstream, sizeof bitstream);
    }
    shell_ok("cp '" BUILD "/icekeys' . && head -c 256K /dev/zero >empty");
    unplug_all();
    return 0;
}

static struct rig *plug_in_with_flash(const char *file, struct plug plug)
{
    shell_ok("cp empty %s", file);
    struct rig *rig = rig_start(text_of("icebreaker --flash %s --keys nkk64x32:1", file));
    rig_plug_in(rig, plug);
    return rig;
}

static void assert_holds(const char *file, const char *bitstream)
{
    shell_ok("cmp -n $(stat -c %%s %s) %s %s", bitstream, bitstream, file);
}

// iceprog by itself would take one of the other FTDI devices, from whichever end it searches.
static void the_board_is_programmed_and_its_neighbours_are_not(void **state)
{
    struct rig *rigs[] = {plug_in_with_flash("first", PLAIN),
                          plug_in_with_flash("ours", ICEBREAKER),
                          plug_in_with_flash("last", LATTICE)};
    assert_fails(1, "has no bitstream", "make flash", "icekeys --keys nkk64x32:1x1 color red");
    assert_contains(shell_ok(FLASH "icebreaker 2>&1"), "VERIFY OK");
    assert_holds("ours", "icebreaker.bin");
    shell_ok("cmp empty first && cmp empty last");

    shell_ok("icekeys --keys nkk64x32:1x1 color red");
    assert_int_equal(rig_view(rigs[1], 0).pictures, 1);

    shell_ok(FLASH "icebreaker-wall --device usb:1.2");
    assert_holds("first", "icebreaker-wall.bin");
    assert_holds("ours", "icebreaker.bin");
    for (size_t i = 0; i < IK_COUNT(rigs); i++)
        rig_stop(rigs[i]);
}

static void an_hx8k_or_a_head_is_programmed_through_its_own_chip(void **state)
{
    bus_plug_in(LINK);
    struct rig *rig = plug_in_with_flash("breakout", LATTICE);
    bus_plug_in(ICEBREAKER);
    shell_ok(FLASH "hx8k --device ik0001");
    assert_holds("breakout", "hx8k.bin");
    shell_ok(FLASH "head");
    assert_holds("breakout", "head.bin");
    rig_stop(rig);
}

static void assert_refuses(int status, const char *cause, const char *cure, const char *arguments)
{
    assert_fails(status, cause, cure, text_of(FLASH "%s", arguments));
    shell_ok("! ls bus/sys/*/detached*");
}

static void it_refuses_when_the_board_is_in_doubt(void **state)
{
    assert_refuses(1, "no device on USB", "plug it in", "icebreaker");
    bus_plug_in(PLAIN);
    bus_plug_in(LATTICE);
    assert_refuses(1, "recognised as the icebreaker", "--device", "icebreaker");
    assert_refuses(1, "recognised as the hx8k", "--device", "hx8k");
    assert_refuses(2, "which is not an icebreaker", "another board",
                   "icebreaker --device port:1-2");
    assert_refuses(1, "no board is called \"a;b\"", "list", "icebreaker --device 'a;b'");

    bus_plug_in(ICEBREAKER);
    assert_refuses(2, "which is not an hx8k", "another board", "hx8k --device ib0");
    bus_plug_in(ICEBREAKER);
    assert_refuses(2, "several boards", "--device", "icebreaker");
    assert_refuses(2, "2 boards are called", "by its port", "icebreaker --device ib0");

    bus_plug_in(LINK);
    bus_plug_in(LATTICE);
    assert_refuses(2, "several boards", "FT2232H", "hx8k --device ik0001");

    unplug_all();
    bus_plug_in(ICEBREAKER);
    bus_plug_in((struct plug){.product = "iCEBreaker V1.1a", .denied = true});
    assert_refuses(1, "no permission", "make udev", "icebreaker");
}

static void an_installed_command_programs_its_own_bitstream(void **state)
{
    char *const *arguments = *state;
    shell_ok("head -c 256K /dev/zero >empty");
    struct rig *rig = plug_in_with_flash("breakout", LATTICE);
    shell_ok(ON_THE_MOCK "'%s' flash hx8k --device port:1-1", arguments[1]);
    assert_holds("breakout", text_of("%s/hx8k.bin", arguments[2]));
    rig_stop(rig);
}

// The flash that iceprog has written goes to a virtual head, whose gateware then loads a tile.
static void a_flashed_head_gives_its_tiles_the_built_bitstream(void **state)
{
    char *const *arguments = *state;
    unplug_all();
    struct rig *rig = plug_in_with_flash("breakout", LATTICE);
    shell_ok(ON_THE_MOCK "'%s' flash head --device port:1-1", arguments[1]);
    assert_holds("breakout", text_of("%s/fpga/head.bin", arguments[2]));
    rig_stop(rig);

    rig = rig_start("head --flash breakout --tile-image received --tile 9 --keys sb6432:16");
    icekeys *panel = rig_open(rig, NULL, NULL);
    close_panel(panel);
    assert_holds("received", text_of("%s/tile.bin", arguments[2]));
    rig_stop(rig);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest installed[] = {
        cmocka_unit_test_prestate(an_installed_command_programs_its_own_bitstream, argv),
        cmocka_unit_test_prestate(a_flashed_head_gives_its_tiles_the_built_bitstream, argv),
    };
    if (argc == 3)
        return cmocka_run_group_tests(installed, enter_scratch_directory, leave_scratch_directory);

    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(the_board_is_programmed_and_its_neighbours_are_not, prepare),
        cmocka_unit_test_setup(an_hx8k_or_a_head_is_programmed_through_its_own_chip, prepare),
        cmocka_unit_test_setup(it_refuses_when_the_board_is_in_doubt, prepare),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// USB connections and serial ports that the library must leave alone.
#include "tests/support/rig.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

static void a_board_at_full_speed_is_refused(void **state)
{
    bool is_hx8k = strcmp(*state, "hx8k") == 0;
    unplug_all();
    bus_plug_in((struct plug){
        .product = "icekeys", .serial = "ib0", .is_ft232h = is_hx8k, .is_full_speed = true});
    icekeys *panel = NULL;
    assert_refused(NULL, icekeys_open(&panel, NULL, NULL), ICEKEYS_ERROR_NOT_SUPPORTED,
                   "board ib0 is connected at full speed, with USB packets of 64 bytes");
    assert_int_equal(access("bus/sys/1-1/detached.0", F_OK), -1);
}

// Makes a new pseudo-terminal stand for the serial port that Linux gives port B. Returns its path.
static const char *add_serial_port(int master)
{
    static const char *const folders[] = {"", "/ttyUSB1", "/ttyUSB1/tty", "/ttyUSB1/tty/ttyUSB1"};
    struct stat device;
    assert_true(unlockpt(master) == 0 && stat(ptsname(master), &device) == 0);
    for (size_t i = 0; i < IK_COUNT(folders); i++)
        assert_int_equal(mkdir(text_of("bus/sys/1-1/1-1:1.1%s", folders[i]), 0700), 0);
    write_text("bus/sys/1-1/1-1:1.1/ttyUSB1/tty/ttyUSB1/dev",
               text_of("%u:%u\n", major(device.st_rdev), minor(device.st_rdev)));
    return ptsname(master);
}

static void assert_lanes(int lanes, const char *hindrance)
{
    icekeys *panel = open_panel("ib0", NULL);
    icekeys_board_info board = {.size = sizeof board};
    assert_ok(panel, icekeys_get_board_info(panel, 0, &board));
    assert_int_equal(board.lanes, lanes);
    assert_string_equal(board.second_lane_hindrance ? board.second_lane_hindrance : "", hindrance);
    assert_int_equal(access("bus/sys/1-1/detached.1", F_OK) == 0, lanes == 2);
    close_panel(panel);
}

static void port_b_stays_with_a_terminal_program(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys rgb16:1");
    int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    int terminal = open(add_serial_port(master), O_RDWR | O_NOCTTY | O_CLOEXEC);
    assert_true(terminal >= 0);
    assert_lanes(1, "is in use by another program");
    close(terminal);
    assert_lanes(2, "");
    close(master);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_LINK(a_board_at_full_speed_is_refused),
        cmocka_unit_test(port_b_stays_with_a_terminal_program),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

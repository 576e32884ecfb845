// A head and its tiles, all as gateware, behave as one panel.
#include "icekeys_media.h"
#include "tests/support/rig.h"
#include "tests/support/shell.h"

static void every_key_gets_its_picture_at_the_top_clock(void **state)
{
    icekeys *panel = open_panel("sim:head", text_of("%s:8x4", (const char *)*state));
    assert_int_equal(info_of(panel).boards, 2);
    struct picture whole = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);

    icekeys *single = open_panel("sim:icebreaker", text_of("%s:1x1", (const char *)*state));
    for (int key = 0; key < 32; key++)
        assert_int_equal(view_of(panel, key).clock_hz, key_info_of(single, 0).wanted_clock_hz);
    assert_int_equal(stats_of(panel).recoveries, 0);
    close_panel(single);
    close_panel(panel);
}

// The grid fills none of its four tiles but the first.
static void keys_are_numbered_in_reading_order(void **state)
{
    const icekeys_sim_press press = {.key = 4, .start_us = 30000, .length_us = 25000};
    icekeys *panel = open_panel_with((icekeys_options){
        .device = "sim:head", .keys = "sd3624:5x5", .sim_presses = &press, .sim_press_count = 1});
    static const int boards[][2] = {{3, 0}, {4, 1}, {5, 0}, {19, 1}, {20, 2}, {24, 3}};
    for (size_t i = 0; i < IK_COUNT(boards); i++)
        assert_int_equal(key_info_of(panel, boards[i][0]).board, boards[i][1]);
    icekeys_board_info board = {.size = sizeof board};
    assert_ok(panel, icekeys_get_board_info(panel, 3, &board));
    assert_true(board.is_tile && board.head == 0 && board.ribbon == 3);
    assert_string_equal(board.type, "tile");

    struct picture whole = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);
    icekeys_sim_view views[25] = {{.size = sizeof views[0]}};
    assert_ok(panel, icekeys_sim_get_views(panel, views));
    for (int key = 0; key < 25; key++)
        assert_true(shows(views[key].dark, part_of(whole, key % 5 * 36, key / 5 * 24, 36, 24)));

    // A model's serial number follows from its key's number.
    icekeys_key_id id = {.size = sizeof id};
    assert_ok(panel, icekeys_read_id(panel, 19, &id));
    assert_string_equal(id.serial, "SN040305112");
    expect_event(panel, ICEKEYS_EVENT_DOWN, 4, 1);
    assert_ok(panel, icekeys_sim_set_contact(panel, 23, true));
    expect_event(panel, ICEKEYS_EVENT_DOWN, 23, 2);
    close_panel(panel);
}

static void each_tile_has_its_own_trace(void **state)
{
    shell_ok("icekeys --sim head --keys sb6432:8x2 --trace pins.vcd color red");
    shell_ok("grep -q key8_data pins.vcd && ! grep -q key4_data pins.vcd");
    shell_ok("grep -q key4_data pins.vcd.1 && grep -q key12_data pins.vcd.1");
    shell_ok("test $(wc -l <pins.vcd.1) -gt 1000");
}

static void opening_again_changes_nothing(void **state)
{
    struct rig *rig = rig_start("head --tile 0 --keys sb6432:16 --tile 1 --keys sb6432:16");
    icekeys *panel = rig_open(rig, "sb6432:8x4", NULL);
    struct picture first = stage_random_picture(panel, 4);
    commit_and_wait(panel);
    close_panel(panel);

    // The tiles have their own power, and outlast a reset of the head.
    rig_fault(rig, IK_SIM_RESET_FPGA, 0, 0);
    panel = rig_open(rig, "sb6432:8x4", NULL);
    assert_false(key_info_of(panel, 4).fresh);
    struct picture second = stage_random_picture(panel, 5);
    commit_and_wait(panel);
    assert_true(rig_shows(rig, 16, first) && rig_shows(rig, 17, second));
    close_panel(panel);
    rig_stop(rig);
}

static double measured_bytes_a_second(const char *settings)
{
    icekeys *panel = open_panel_with(
        (icekeys_options){.device = "sim:head", .keys = "sb6432:1x1", .settings = settings});
    icekeys_link_quality link = {.size = sizeof link};
    assert_ok(panel, icekeys_measure_link(panel, 0, 8, &link));
    assert_int_equal(link.errors, 0);
    close_panel(panel);
    return link.bytes_a_second;
}

static void a_setting_halves_the_ribbons_clock(void **state)
{
    assert_in_range(measured_bytes_a_second(NULL), 2600000, 3000000);
    assert_in_range(measured_bytes_a_second("ribbon=12M"), 1300000, 1500000);
}

// The figures are in simulated time, so they are the same on every machine.
static void tiles_stay_together_at_the_full_rate(void **state)
{
    shell_ok("ICEKEYS_SIM='" BUILD "/icekeys-sim' '" BUILD "/bench/tile_skew' sim:head sb6432:12x4 "
             "25 %s | jq -e '.worst_skew_us <= 250 and .frames_per_s >= 870'",
             (const char *)*state);
}

static void skipped_idle_time_delays_no_commit(void **state)
{
    icekeys *panel = open_panel_with(
        (icekeys_options){.device = "sim:head", .keys = "sb6432:5x1", .sim_skip_idle = true});
    commit_and_wait(panel);
    assert_ok(panel, icekeys_sleep_until(panel, 1000000));
    assert_ok(panel, icekeys_send_noop(panel, 0));
    stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_in_range(icekeys_time_us(panel), 1001000, 1005000);
    close_panel(panel);
}

static void a_panel_file_places_and_turns_tiles(void **state)
{
    write_text("tiles.ini", "[head]\n[tile 7]\nfamily = sb6432\nrotation = 90\nholes = 1,0\n"
                            "[head]\n[tile 2]\nfamily = nkk64x32\ngap = 0\n[key 3]\nname = cue\n");
    const icekeys_options options = {.size = sizeof options, .device = "sim:head"};
    icekeys *panel = NULL;
    assert_ok(NULL, icekeys_open_file(&panel, "tiles.ini", &options, false));
    assert_int_equal(info_of(panel).keys, 31);
    const icekeys_key_info cue = key_info_of(panel, icekeys_find_key(panel, "cue"));
    assert_true(cue.board == 1 && cue.column == 4 && cue.row == 0 && cue.rotation == 0);
    assert_string_equal(cue.family, "nkk64x32");
    assert_int_equal(key_info_of(panel, 0).rotation, 90);
    icekeys_board_info board = {.size = sizeof board};
    assert_ok(panel, icekeys_get_board_info(panel, 1, &board));
    assert_true(board.head == 1 && board.ribbon == 2);
    close_panel(panel);

    // A quarter turn brings the tile's bottom left key, which is its thirteenth, to the top left.
    struct rig *rig = rig_start("head --tile 7 --keys sb6432:16");
    write_text("one.ini", "[tile 7]\nfamily = sb6432\nrotation = 90\n[key 0]\ncolor = red\n");
    shell_ok("icekeys --device unix:%s --panel one.ini start", rig->socket);
    assert_int_equal(rig_view(rig, 7 * 16 + 12).upper[1], 0);
    assert_int_not_equal(rig_view(rig, 7 * 16).upper[1], 0);
    rig_stop(rig);
}

static void the_example_file_is_as_its_comments_say(void **state)
{
    shell_ok("icekeys --sim head --panel '" SOURCE "/host/examples/tiles.ini' info --json | "
             "jq -es 'length == 48 and (.[4] | .name == \"take\" and .board == 1 and .row == 0)'");
}

static void assert_file_fails(const char *text, const char *cause, const char *cure)
{
    write_text("bad.ini", text);
    assert_fails(strstr(cause, "bad.ini") ? 1 : 2, cause, cure,
                 "icekeys --sim head --panel bad.ini info");
}

static void mistakes_are_named(void **state)
{
    assert_fails(2, "20 tiles need 2 heads, not 1", "name that many",
                 "icekeys --sim head --keys sb6432:20x16 info");
    assert_fails(2, "1 tile needs 1 head, not 2", "panel file",
                 "icekeys --sim head:2 --keys sb6432:4x4 info");
    assert_fails(2, "272 tiles", "smaller grid", "icekeys --sim head:16 --keys sb6432:65x61 info");
    assert_fails(2, "heads and other boards", "two",
                 "icekeys --sim icebreaker,head --keys sb6432:8x4 info");
    assert_fails(1, "ribbon is not supported", "leave the setting out",
                 "icekeys --sim hx8k --keys sb6432:1x1 --set ribbon=12M info");

#define TILE(ribbon) "[tile " #ribbon "]\nfamily = sb6432\n"
#define PORT "[port 0]\nfamily = sb6432\ngrid = 1x1\n"
    assert_file_fails(TILE(16), "bad.ini:1: there is no ribbon 16", "16 ribbons");
    assert_file_fails(TILE(1) TILE(1), "bad.ini:3: ribbon 1 of head 0 has a tile", "another");
    assert_file_fails(TILE(0) TILE(1) "at = 3,3\n", "bad.ini:3: key 15 is at 3,3", "move one");
    assert_file_fails(TILE(0) "grid = 2x2\n", "bad.ini:3:", "grid");
    assert_file_fails(TILE(0) PORT, "bad.ini:3: a panel cannot have both", "two files");
    assert_file_fails(PORT, "is a head", "[tile 0]");
    assert_file_fails("[head]\n[head]\n" TILE(0), "head 0 has no tiles", "leave it out");
    write_text("bad.ini", TILE(0));
    assert_fails(2, "no head", "--sim head", "icekeys --sim icebreaker --panel bad.ini info");
}

static void a_layout_refuses_what_cannot_be_wired(void **state)
{
    icekeys_layout *layout = icekeys_layout_new();
    assert_refused(NULL, icekeys_layout_add_tile_key(layout, 0, 3, 0, 0, 0, 0, NULL),
                   ICEKEYS_ERROR_ARGUMENT, "has no tile");
    assert_ok(NULL, icekeys_layout_add_tile(layout, 0, 3, "rgb16", NULL));
    assert_refused(NULL, icekeys_layout_add_tile_key(layout, 0, 3, 16, 0, 0, 0, NULL),
                   ICEKEYS_ERROR_ARGUMENT, "no position 16");
    assert_ok(NULL, icekeys_layout_add_tile_key(layout, 0, 3, 9, 0, 0, 0, NULL));
    assert_refused(NULL, icekeys_layout_add_tile_key(layout, 0, 3, 9, 1, 0, 0, NULL),
                   ICEKEYS_ERROR_ARGUMENT, "key 0 has position 9");
    assert_refused(NULL, icekeys_layout_add_port(layout, 1, 0, "rgb16", NULL),
                   ICEKEYS_ERROR_ARGUMENT, "heads and other boards");
    assert_refused(NULL, icekeys_layout_add_tile(NULL, 0, 0, "rgb16", NULL), ICEKEYS_ERROR_ARGUMENT,
                   "NULL");
    icekeys_layout_free(layout);
}

// The behavioural model stands in for so many tiles.
static void the_largest_panel_works(void **state)
{
    icekeys *panel = open_panel_with(
        (icekeys_options){.device = "sim:head:16", .keys = "sb6432:64x64", .sim_real_time = true});
    assert_int_equal(info_of(panel).boards, 256);
    struct picture whole = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);
    assert_ok(panel, icekeys_sim_set_contact(panel, 4095, true));
    expect_event(panel, ICEKEYS_EVENT_DOWN, 4095, 255);
    assert_ok(panel, icekeys_sim_set_plugged(panel, 255, false));
    expect_event(panel, ICEKEYS_EVENT_UP, 4095, 255);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 255);
    assert_ok(panel, icekeys_sim_set_contact(panel, 4095, false));
    assert_ok(panel, icekeys_sim_set_plugged(panel, 255, true));
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 255);
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);
    close_panel(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(every_key_gets_its_picture_at_the_top_clock),
        cmocka_unit_test(keys_are_numbered_in_reading_order),
        cmocka_unit_test(each_tile_has_its_own_trace),
        cmocka_unit_test(opening_again_changes_nothing),
        cmocka_unit_test(a_setting_halves_the_ribbons_clock),
        TEST_WITH(tiles_stay_together_at_the_full_rate, "0 0"),
        TEST_WITH(tiles_stay_together_at_the_full_rate, "1000 250"),
        cmocka_unit_test(skipped_idle_time_delays_no_commit),
        cmocka_unit_test(a_panel_file_places_and_turns_tiles),
        cmocka_unit_test(the_example_file_is_as_its_comments_say),
        cmocka_unit_test(mistakes_are_named),
        cmocka_unit_test(a_layout_refuses_what_cannot_be_wired),
        cmocka_unit_test(the_largest_panel_works),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Every command of every family, from the command line to the bytes on the wire.
#include "tests/support/rig.h"
#include "tests/support/shell.h"
#include "tests/support/sigrok.h"

// Runs a command on a 2x1 panel, and gives what one of the keys was sent.
static const char *wire_of(const char *family, const char *command, int key)
{
    shell_ok("icekeys --sim icebreaker --keys %s:2x1 --trace wire.vcd %s", family, command);
    return decode_after_flush("wire.vcd", family, key);
}

static void commands_put_the_datasheets_bytes_on_the_wire(void **state)
{
    static const char *const cases[][3] = {
        {"sb6432", "noop", "47 00 43 "},
        {"sb6432", "display-param 0x15", "47 02 15 43 "},
        {"sb6432", "--set colors=64 color 255,170,0", " 41 38 43 "},
        {"sb6432", "--set write=nibbles color red", " 43 40 00 00 00 00 "},
        {"sb6432", "mode --display off", "47 01 A0 43 "},
        {"sb6432", "group 9", "47 01 E9 43 "},
        {"sb6432", "raw '0x42, 0x44 4500'", "42 44 45 00 43 "},
        {"sd3624", "color 64,0,64 --lower 128,128,0", " 48 20 00 20 40 40 00 00 00 00 43 "},
        {"sd3624", "mode --positive off --backlight off", "47 01 C0 43 "},
        {"sd3624", "--set write=bytes color red", " 43 47 7F FF 00 "},
        {"nkk64x32", "reset", "5E 03 "},
        {"nkk64x32", "brightness 10", "41 3F 40 FF 55 "},
        {"rgb16", "--set contrast=100 color red", "00e EE C8 AAe "},
        {"rgb16", "raw 'ED 00'", " 00e ED 00 AAe "},
        {"lc24", "raw 'ED AA'", " 00e ED AA AAe "},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        const char *wire = wire_of(cases[i][0], cases[i][1], 1);
        assert_contains(wire, cases[i][2]);
    }
}

static void keys_without_the_enhanced_set_get_none_of_it(void **state)
{
    const char *wire = wire_of("sb6432", "--set enhanced=no color red", 0);
    assert_true(strncmp(wire, "42 7F 00 00 43 40 00 00 00 ", 27) == 0);
    assert_int_equal(strlen(wire), 3 * (5 + 4 + 512 + 1));
}

static void raw_bytes_reach_one_key_alone(void **state)
{
    assert_string_equal(wire_of("sd3624", "raw '41 30' --key 1", 1), "41 30 43 ");
    assert_string_equal(decode_after_flush("wire.vcd", "sd3624", 0), "FF FF FF ");
}

static void assert_sends_nothing(int status, const char *keys, const char *command, const char *why)
{
    assert_fails(
        status, why, "",
        text_of("icekeys --sim icebreaker --keys %s:2x1 --trace none.vcd %s", keys, command));
    assert_string_equal(shell_ok("touch none.vcd; awk '/^0a[ab]$/' none.vcd; rm none.vcd"), "");
}

static void what_a_family_cannot_do_is_refused_and_sends_nothing(void **state)
{
    static const char *const cases[][2] = {
        {"sb6432", "color red --lower blue"},
        {"sb6432", "mode --display off --positive on"},
        {"sb6432", "reset"},
        {"sb6432", "--set gap=0 info"},
        {"sb6432", "raw 48"},
        {"sb6432", "--set enhanced=no noop"},
        {"sb6432", "--set enhanced=no mode --display off"},
        {"sb6432", "--set enhanced=no raw '47 00'"},
        {"sb6432", "--set enhanced=no display-param 1"},
        {"sb6432", "raw 'A2 7F'"},
        {"sb6432", "raw 477FFF$(printf %0512d 0) --key 0"},
        {"sd3624", "display-param 1"},
        {"sd3624", "--set colors=64 color red --lower blue"},
        {"nkk64x32", "noop"},
        {"nkk64x32", "--set flush=no info"},
        {"nkk64x32", "group 1"},
        {"nkk64x32", "ids"},
        {"nkk64x32", "mode --group 1 --backlight off"},
        {"is01ebfrgb", "--press 0@1+1 watch"},
        {"rgb16", "mode --display off"},
        {"rgb16", "ids"},
        {"lc24", "reset"},
        {"sd3624-legacy", "ids"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++)
        assert_sends_nothing(1, cases[i][0], cases[i][1], "not supported");
}

static void unsafe_or_wrong_values_are_refused(void **state)
{
    static const char *const cases[][3] = {
        {"sb6432", "raw 44", "would start a read"},
        {"sb6432", "raw '40 00 00 00 01 45'", "would start a read"},
        {"sb6432", "raw '42 7F'", "end within command 42"},
        {"sb6432", "raw '42 A2 00 00'", "at most 7F"},
        {"sb6432", "raw 4", "not a byte"},
        {"rgb16", "--set clock=500k raw 'EE 6A'", "at most 68"},
        {"rgb16", "raw '00 ED 01 AA'", "leave out"},
        {"rgb16", "raw 'ED 27 FF'", "takes one byte"},
        {"rgb16", "raw 'EF 00 00'", "takes 02 05"},
        {"sd3624", "raw '40 01 02 00 00'", "beyond the display memory"},
        {"nkk64x32", "raw '40 FC'", "two low bits"},
        {"sb6432", "--set clock=59k color red", "60k to 2M"},
        {"sb6432", "--set clock=2.1M color red", "60k to 2M"},
        {"sd3624", "--set clock=127999 color red", "128k to 4M"},
        {"SD3624-Legacy", "--set clock=127999 color red", "sd3624-legacy keys: give 128k to 4M"},
        {"nkk64x32", "--set clock=9MHz color red", "to 8M"},
        {"lc24", "--set clock=fast color red", "50k to 4M"},
        {"lc24", "--set speed=1 color red", "choose from clock"},
        {"lc24", "--set clock color red", "NAME=VALUE"},
        {"lc24", "--set debounce=0 color red", "1 to 500"},
        {"lc24", "brightness 101", "0 to 100"},
        {"sb6432", "show <(printf 'P4 1 1 0') --key 0 --region 8x8+60+0",
         "does not lie on the key"},
        {"sb6432", "show <(printf 'P4 1 1 0') --region 8x8+0+0", "--key N"},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++)
        assert_sends_nothing(2, cases[i][0], cases[i][1], cases[i][2]);
}

static icekeys *open_2x2(const char *family, const char *settings)
{
    return open_panel_with((icekeys_options){
        .device = "sim:icebreaker", .keys = text_of("%s:2x2", family), .settings = settings});
}

static void pictures_arrive_under_every_setting(void **state)
{
    static const struct {
        const char *family, *settings;
        uint32_t clock_hz;
    } cases[] = {
        {"sb6432", "enhanced=no", 2000000},
        {"sb6432", "clock=60k", 60000},
        {"sd3624", "write=bytes, edge=both", 4000000},
        {"sd3624", "clock=128kHz", 128000},
        {"nkk64x32", "gap=0,clock=7M", 6857142},
        {"rgb16", "clock=50k", 50000},
        {"lc24", "clock=3.7M,edge=falling,contrast=50", 3692307},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        icekeys *panel = open_2x2(cases[i].family, cases[i].settings);
        struct picture picture = stage_random_panel_picture(panel);
        commit_and_wait(panel);
        assert_panel_shows(panel, picture);
        assert_int_equal(view_of(panel, 3).clock_hz, cases[i].clock_hz);
        assert_int_equal(key_info_of(panel, 3).clock_hz, cases[i].clock_hz);
        close_panel(panel);
    }
}

static void the_nkk_pause_is_an_option(void **state)
{
    static const struct {
        const char *settings;
        uint64_t pause_ns;
    } cases[] = {{NULL, 16000000}, {"gap=1.5", 1500000}, {"gap=0", 0}};
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        icekeys *panel = open_2x2("nkk64x32", cases[i].settings);
        stage_random_picture(panel, 0);
        assert_ok(panel, icekeys_commit(panel));
        stage_random_picture(panel, 0);
        commit_and_wait(panel);
        icekeys_sim_view view = view_of(panel, 0);
        assert_in_range(view.last_picture_ns - view.first_picture_ns - cases[i].pause_ns, 257000,
                        259000);
        close_panel(panel);
    }
}

static void screenkeys_are_retuned_safely_while_they_run(void **state)
{
    static const char *const clocks[] = {"clock=4M,contrast=100", "clock=100k", "clock=1M"};
    struct rig *rig = rig_start("icebreaker --keys rgb16:1");
    struct picture picture = random_picture(32, 16);
    for (size_t i = 0; i < IK_COUNT(clocks); i++) {
        icekeys *panel = rig_open(rig, "rgb16:1x1", clocks[i]);
        if (i == 0)
            assert_ok(panel, icekeys_set_picture(panel, 0, picture.bits, picture.stride));
        commit_and_wait(panel);
        close_panel(panel);
    }
    assert_int_equal(rig_view(rig, 0).picture_digest, add_to_digest(DIGEST_OF_NOTHING, picture));
    assert_int_equal(rig_view(rig, 0).clock_hz, 1000000);
    rig_stop(rig);
}

// A new panel is opened for each region, so the rest of the picture has to be read back.
static void a_region_changes_only_its_pixels(void **state)
{
    const char *keys = text_of("%s:2x1", (const char *)*state);
    struct rig *rig = rig_start(text_of("icebreaker --keys %s:2", (const char *)*state));
    icekeys *panel = rig_open(rig, keys, NULL);
    struct picture whole = stage_random_panel_picture(panel);
    commit_and_wait(panel);

    for (int round = 0; round < 4; round++) {
        close_panel(panel);
        panel = rig_open(rig, text_of("%s:2x1", (const char *)*state), NULL);
        icekeys_key_info key = key_info_of(panel, round % 2);
        struct picture patch =
            random_picture(1 + (int)random_below(key.width), 1 + (int)random_below(key.height));
        int left = (int)random_below(key.width - patch.width + 1);
        int top = (int)random_below(key.height - patch.height + 1);
        for (int y = 0; y < patch.height; y++)
            for (int x = 0; x < patch.width; x++)
                set_dark_at(whole, key.x + left + x, top + y, is_dark_at(patch, x, y));
        assert_ok(panel, icekeys_set_region(panel, round % 2, left, top, patch.width, patch.height,
                                            patch.bits, patch.stride));
        commit_and_wait(panel);
        assert_panel_shows(panel, whole);
    }
    close_panel(panel);
    rig_stop(rig);
}

static void e3_keys_get_a_region_as_an_addressed_write(void **state)
{
    static const char *const cases[][2] = {
        {"sb6432", "40 01 0E 08 00 00 00 00 0F 00 00 00 43 "},
        {"sd3624", "40 01 00 08 00 00 00 00 00 00 0F 00 43 "},
    };
    write_file("black.pgm", "P5 1 4 255\n\0\0\0\0", 15);
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct rig *rig =
            rig_start(text_of("icebreaker --keys %s:1 --trace region.vcd", cases[i][0]));
        const char *icekeys =
            text_of("icekeys --device unix:%s --keys %s:1x1", rig->socket, cases[i][0]);
        shell_ok("%s color red && %s show black.pgm --key 0 --region 1x4+2+0", icekeys, icekeys);
        rig_stop(rig);
        const char *wire = decode_after_flush("region.vcd", cases[i][0], 0);
        assert_string_equal(wire + strlen(wire) - strlen(cases[i][1]), cases[i][1]);
    }
}

static void a_long_raw_command_keeps_the_timing_rules(void **state)
{
    uint8_t bytes[ICEKEYS_MAX_RAW_BYTES] = {0x55};
    memset(bytes + 1, 0xFF, 256);
    memcpy(bytes + 257, (const uint8_t[]){0x40, 0x33}, 2);
    icekeys *panel = open_2x2("nkk64x32", NULL);
    commit_and_wait(panel);
    assert_ok(panel, icekeys_send_raw(panel, 2, bytes, 259));
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    icekeys_sim_view view = view_of(panel, 2);
    assert_true(view.dark[0][0] && view.dark[31][63] && !view_of(panel, 1).dark[0][0]);
    assert_color(view.upper_color, 0, 170, 0);
    close_panel(panel);

    // These raw bytes need the most pauses possible.
    memset(bytes, 0x43, sizeof bytes);
    panel = open_2x2("sd3624", NULL);
    assert_ok(panel, icekeys_send_raw(panel, 2, bytes, sizeof bytes));
    struct picture picture = stage_random_panel_picture(panel);
    commit_and_wait(panel);
    assert_panel_shows(panel, picture);
    close_panel(panel);
}

static void an_nkk_key_is_dark_from_a_reset_to_the_next_commit(void **state)
{
    icekeys *panel = open_2x2("nkk64x32", NULL);
    struct picture picture = stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    assert_ok(panel, icekeys_send_reset(panel, 1));
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    assert_true(view_of(panel, 1).blanked && !view_of(panel, 0).blanked);
    assert_int_equal(view_of(panel, 1).upper_color[0], 0);

    commit_and_wait(panel);
    assert_false(view_of(panel, 1).blanked);
    assert_int_equal(view_of(panel, 1).upper_color[0], 170);
    assert_panel_shows(panel, picture);
    close_panel(panel);
}

static void pattern_numbers_every_key_and_marks_its_corner(void **state)
{
    const char *out =
        shell_ok("icekeys --sim icebreaker --keys rgb16:4x4 --snapshot cards.png pattern");
    assert_contains(out, "be red.\nEvery key should now be green.\nEvery key should now be blue.");
    struct picture panel = read_snapshot("cards.png", 32, 16);
    uint64_t digests[16];
    for (int key = 0; key < 16; key++) {
        struct picture card = part_of(panel, 32 * (key % 4), 16 * (key / 4), 32, 16);
        assert_true(is_dark_at(card, 2, 2));
        assert_false(is_dark_at(card, 29, 2) || is_dark_at(card, 2, 13) ||
                     is_dark_at(card, 29, 13));
        digests[key] = add_to_digest(0, card);
        for (int other = 0; other < key; other++)
            assert_int_not_equal(digests[key], digests[other]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_put_the_datasheets_bytes_on_the_wire),
        cmocka_unit_test(keys_without_the_enhanced_set_get_none_of_it),
        cmocka_unit_test(raw_bytes_reach_one_key_alone),
        cmocka_unit_test(what_a_family_cannot_do_is_refused_and_sends_nothing),
        cmocka_unit_test(unsafe_or_wrong_values_are_refused),
        cmocka_unit_test(pictures_arrive_under_every_setting),
        cmocka_unit_test(the_nkk_pause_is_an_option),
        cmocka_unit_test(screenkeys_are_retuned_safely_while_they_run),
        FOR_EACH_FAMILY(a_region_changes_only_its_pixels),
        cmocka_unit_test(e3_keys_get_a_region_as_an_addressed_write),
        cmocka_unit_test(a_long_raw_command_keeps_the_timing_rules),
        cmocka_unit_test(an_nkk_key_is_dark_from_a_reset_to_the_next_commit),
        cmocka_unit_test(pattern_numbers_every_key_and_marks_its_corner),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Two checks from outside this project: sigrok's decoders, and E3's own example.
#include "tests/support/probe.h"
#include "tests/support/shell.h"
#include "tests/support/sigrok.h"

// The example in E3's SD3624 datasheet, version 1.0: a hexadecimal digit for each of its 288 bytes.
static const char NIBBLES[] =
    "0600000006000000060000003600008F060000090600000A0600000C0636000026360003"
    "2614008426F7008836E300010600000016330009263700842695008416D4000F06760000"
    "1666000B2600008426F7008416F70001066000001687000F268700802660008036F7008F"
    "06F700001600000D26000084260000841600000306000000060000000600000006000000";

static const char *const PICTURE[24] = {
    // clang-format off
    "....................................",
    "....................................",
    "....................................",
    ".....##..###...##...##...##.....#...",
    "....#..#.#..#.#..#.#..#.#..#...##...",
    "....#....#..#....#.#.......#..#.#...",
    ".....###.#..#..##..###....#..#..#...",
    ".......#.#..#....#.#..#..#...####...",
    "....#..#.#..#.#..#.#..#.#.......#...",
    ".....##..###...##...##..####....#...",
    "....................................",
    "....................................",
    "....................................",
    "####################################",
    "####################################",
    "....................................",
    "........##....##..#####..####.......",
    "........###..###.##..##.##.##.......",
    "........###..###.###....##..........",
    "........##.##.##...##...##..........",
    "........##.##.##....###.##..........",
    "........##.##.##.##..##.##.##.......",
    "........##.##.##.#####...####.......",
    "....................................",
    // clang-format on
};

static struct picture example_picture(void)
{
    struct picture picture = blank_picture(36, 24);
    for (int i = 0; i < 36 * 24; i++)
        set_dark_at(picture, i % 36, i / 36, PICTURE[i / 36][i % 36] == '#');
    return picture;
}

static const char *example_command(void)
{
    char *bytes = text_of("40 00 00 00 ");
    for (size_t i = 0; i < 288; i++)
        snprintf(bytes + 12 + 3 * i, 8, "0%c %s", NIBBLES[i], i == 287 ? "43 " : "");
    return bytes;
}

static void the_datasheet_example_is_upright_in_the_model(void **state)
{
    struct probe *probe = probe_start("sd3624", (struct key_options){0});
    probe_send(probe, example_command());
    assert_accepted(probe);
    assert_true(shows(probe->key->display.dark, example_picture()));
}

static void the_datasheet_example_is_reproduced_from_its_picture(void **state)
{
    append_pbm("example.pbm", example_picture());
    shell_ok("icekeys --sim icebreaker --keys sd3624:1x1 --trace example.vcd show example.pbm");
    const char *bytes = decode_after_flush("example.vcd", "sd3624", 0),
               *command = example_command();
    assert_true(strlen(bytes) >= strlen(command));
    assert_string_equal(bytes + strlen(bytes) - strlen(command), command);
}

// Where the datasheets put a pixel among the bytes on the wire, in bits.
static int wire_bit(const char *family, int x, int y)
{
    if (strcmp(family, "sb6432") == 0)
        return 8 * (4 * (63 - x) + (y / 8 + 2) % 4) + y % 8;
    if (strcmp(family, "sd3624") == 0)
        return 8 * (8 * (35 - x) + (y / 4 + 6) % 8) + y % 4;
    if (strcmp(family, "nkk64x32") == 0)
        return 8 * (8 * y + 7 - x / 8) + x % 8;
    return strcmp(family, "rgb16") == 0 ? 32 * y + x : 36 * y + 35 - x;
}

static const struct {
    const char *family, *before;
    int bytes;
    const char *after;
} EXPECTED[] = {
    {"sb6432", "47 01 E0 43 42 7F 00 00 43 47 7F FF ", 256, "43 "},
    {"sd3624", "47 01 F0 43 42 7F 00 00 43 40 00 00 00 ", 288, "43 "},
    {"nkk64x32", "41 DF 40 C3 55 ", 256, ""},
    {"rgb16", "00e EE 88 AAe 00e EE 88 AAe 00e EF 02 05 AAe 00e ED 22 AAe 00e 80 ", 64, "AAe "},
    {"lc24", "00e EE 88 AAe 00e EE 88 AAe 00e EF 07 00 AAe 00e ED CC AAe 00e 80 ", 108, "AAe "},
};

static void sigrok_reads_the_expected_bytes(void **state)
{
    const char *family = *state;
    icekeys *panel = open_panel_with((icekeys_options){
        .device = "sim:icebreaker", .keys = text_of("%s:4x4", family), .sim_trace = "trace.vcd"});
    stage_random_panel_picture(panel);
    struct picture picture = stage_random_picture(panel, 11);
    assert_ok(panel, icekeys_set_color(panel, 11, 255, 0, 0));
    commit_and_wait(panel);
    close_panel(panel);

    uint8_t pixels[288] = {0};
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            pixels[wire_bit(family, x, y) / 8] |= is_dark_at(picture, x, y)
                                                  << wire_bit(family, x, y) % 8;
    size_t row = 0;
    while (strcmp(EXPECTED[row].family, family) != 0)
        row++;
    const char *expected = EXPECTED[row].before;
    for (int i = 0; i < EXPECTED[row].bytes; i++)
        expected = text_of("%s%02X ", expected, pixels[i]);
    expected = text_of("%s%s", expected, EXPECTED[row].after);
    assert_string_equal(decode_after_flush("trace.vcd", family, 11), expected);
}

static void shared_wires_share_an_identifier(void **state)
{
    shell_ok("icekeys --sim icebreaker --keys nkk64x32:2x1 --trace names.vcd info");
    assert_string_equal(shell_ok("awk '$1 == \"$var\" {print $3, $4, $5}' names.vcd"),
                        "1 jw key0_clk\n1 aa key0_data\n1 jx key0_ss\n"
                        "1 jw key1_clk\n1 ab key1_data\n1 jx key1_ss\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_datasheet_example_is_upright_in_the_model),
        cmocka_unit_test(the_datasheet_example_is_reproduced_from_its_picture),
        FOR_EACH_FAMILY(sigrok_reads_the_expected_bytes),
        cmocka_unit_test(shared_wires_share_an_identifier),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

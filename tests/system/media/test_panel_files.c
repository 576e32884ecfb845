// Tests panel files: the examples, the spelling that is tolerated, and the error messages.
#include "tests/support/rig.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#define EXAMPLES SOURCE "/host/examples/"
#define PORT "[port 0]\nfamily = sb6432\ngrid = 2x1\n"

static icekeys *open_file(const char *path, const char *device)
{
    icekeys *panel = NULL;
    const icekeys_options options = {sizeof options, .device = device, .sim_skip_idle = true};
    require(icekeys_open_file(&panel, path, &options, false) == ICEKEYS_OK, "%s",
            icekeys_media_error(NULL));
    return panel;
}

static void three_families_stream_together_on_an_hx8k(void **state)
{
    icekeys *panel = open_file(EXAMPLES "mixed-hx8k.ini", "sim:hx8k");
    assert_int_equal(info_of(panel).keys, 16);
    assert_string_equal(key_info_of(panel, 8).family, "nkk64x32");
    assert_int_equal(key_info_of(panel, 14).column, 4);
    commit_and_wait(panel);
    struct picture last = {0};
    for (int frame = 0; frame < 4; frame++) {
        last = stage_random_panel_picture(panel);
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    assert_panel_shows(panel, last);
    static const uint32_t clocks[][2] = {{0, 2000000}, {8, 8000000}, {12, 4000000}};
    for (size_t i = 0; i < IK_COUNT(clocks); i++)
        assert_in_range(view_of(panel, (int)clocks[i][0]).clock_hz, clocks[i][1] - 9999,
                        clocks[i][1] + 9999);
    close_panel(panel);
}

static void the_other_examples_open(void **state)
{
    assert_contains(
        shell_ok("icekeys --sim icebreaker-wall --panel " EXAMPLES "four-walls.ini info"),
        "1024 keys");
    shell_ok("icekeys --sim icebreaker --panel " EXAMPLES
             "one-board.ini --snapshot panel.png color blue --key CAM2,5-6");
    static const uint8_t expected[][3] = {{255, 44, 44}, {44, 44, 255}, {255, 255, 255}};
    for (int key = 0; key < 3; key++)
        assert_memory_equal(snapshot_color("panel.png", key, 0, false), expected[key], 3);
    assert_memory_equal(snapshot_color("panel.png", 2, 1, false), expected[1], 3);
}

static void turned_keys_show_the_picture_upright(void **state)
{
    write_text("turned.ini", "[port 0]\nfamily=rgb16\ngrid=4x1\n[key 1]\nrotation=90\n[key "
                             "2]\nrotation=180\n[key 3]\nrotation=270\n");
    struct studio studio = {open_file("turned.ini", "sim:icebreaker"), NULL};
    // For each rotation, the key's own coordinates of the pixel that the operator sees at x = 1, y
    // = 0.
    static const int expected[][2] = {{1, 0}, {0, 14}, {30, 15}, {31, 1}};
    for (int key = 0; key < 4; key++) {
        assert_int_equal(key_info_of(studio.panel, key).width, key % 2 ? 16 : 32);
        assert_ok(studio.panel, icekeys_set_picture(studio.panel, key, (uint8_t[128]){0x40}, 4));
        struct ink ink = ink_of(shown_on(studio, key));
        require(ink.count == 1 && ink.left == expected[key][0] && ink.top == expected[key][1],
                "key %d has it at %d,%d", key, ink.left, ink.top);
    }
    studio_close(studio);
    shell_ok("icekeys --sim icebreaker --panel turned.ini bench --workload noise --for 5");
}

static void notepad_and_loose_typing_give_the_same_panel(void **state)
{
    write_text("plain.ini", PORT "[key 1]\nname = caméra\nlabel = Caméra\ncolor = #f80\n");
    static const char *const edits[] = {"cat",
                                        "sed 's/$/\\r/; 1s/^/\\xEF\\xBB\\xBF/'",
                                        "sed 's/$/\\r/' | iconv -f UTF-8 -t UTF-16",
                                        "iconv -f UTF-8 -t UTF-16BE",
                                        "iconv -f UTF-8 -t CP1252",
                                        "sed -E 's/^[^=]*/\\U&/; s/sb/SB/; s/2x1/2 X 1/'",
                                        "sed 's/.*/ \\t& /; s/=/  =  /; s/\\[/[ /; s/]/ ]/'",
                                        "sed 's/#f80/255, 136, 0/'",
                                        "sed 's/^/\\v/'"};
    for (size_t i = 0; i < IK_COUNT(edits); i++)
        shell_ok("cat plain.ini | %s >edited.ini && icekeys --sim icebreaker --panel edited.ini "
                 "--snapshot %zu.png text A --key 0 "
                 "&& cmp 0.png %zu.png && icekeys --sim icebreaker --panel edited.ini info --json "
                 "| grep caméra",
                 edits[i], i, i);
    require(ink_of(part_of(read_snapshot("0.png", 64, 32), 64, 0, 64, 32)).count > 0,
            "the label is missing");

    write_text("mixed.ini", "[key 0]\nlabel = Caméra\nname = d\xE9j\n" PORT);
    assert_fails(1, "mixed.ini:3", "UTF-8", "icekeys --sim icebreaker --panel mixed.ini info");
}

static void a_mistake_gets_the_file_the_line_and_a_suggestion(void **state)
{
    static const char *const mistakes[][3] = {
        {"", "bad.ini:1:", "add [port 0]"},
        {"[port 0]\nfamliy = sb6432\n", "bad.ini:2:", "did you mean \"family\""},
        {"[prot 0]\n", "bad.ini:1:", "did you mean \"port\""},
        {"[port 0]\ngrid = 2x1\nfamily = sb6433\n", "bad.ini:3:", "sb6432"},
        {"[port 0]\nfamily = sb6432\n", "bad.ini:1:", "grid = 4x2"},
        {"[port 0]\nfamily = sb6432\ngrid = 5x5\n", "bad.ini:1:", "16"},
        {"[panel]\nversion = 2\n", "bad.ini:2:", "later"},
        {PORT "grid = 1x1\n", "bad.ini:4:", "line 3"},
        {PORT "clock = fast\n", "bad.ini:4:", "clock"},
        {PORT "just words\n", "bad.ini:4:", "="},
        {PORT "[key 2]\n", "bad.ini:4:", "0 to 1"},
        {PORT "[key 1]\ncolor = bleu\n", "bad.ini:5:", "bleu"},
        {PORT "[key 1]\nrotation = 45\n", "bad.ini:5:", "180"},
        {PORT "[key 1]\nat = 0,0\n", "bad.ini:5:", "key 0"},
        {PORT "[key 0-1]\nname = twin\n", "bad.ini:5:", "twin"},
        {PORT "[key 1]\npicture = gone.png\n", "bad.ini:5:", "gone.png"},
    };
    for (size_t i = 0; i < IK_COUNT(mistakes); i++) {
        write_text("bad.ini", mistakes[i][0]);
        assert_fails(1, mistakes[i][1], mistakes[i][2],
                     "icekeys --sim icebreaker --panel bad.ini start");
    }
    assert_fails(
        1, "bad.ini", "1 MB",
        "yes '; more' | head -c 1100000 >bad.ini; icekeys --sim icebreaker --panel bad.ini start");
}

static void start_up_content_does_not_replace_what_was_drawn_since(void **state)
{
    struct rig *rig = rig_alone("icebreaker --keys sb6432:2");
    struct picture first = random_picture(64, 32), later = random_picture(64, 32);
    shell_ok("mkdir desk");
    append_pbm("desk/first.pbm", first);
    append_pbm("later.pbm", later);
    write_text("desk/panel.ini", "[board]\nserial = ib0\n" PORT "[key 0-1]\npicture = first.pbm\n");
    shell_ok("icekeys --panel desk/panel.ini show later.pbm --key 1 && icekeys --panel "
             "desk/panel.ini color red");
    require(rig_shows(rig, 0, first) && rig_shows(rig, 1, later), "the commands do not add up");

    write_text("desk/bad.ini", PORT "[key 1]\nlabel = new\n[key 0]\npicture = gone.png\n");
    assert_fails(1, "bad.ini:7:", "gone.png", "icekeys --panel desk/bad.ini start");
    require(rig_shows(rig, 1, later), "a bad file changed a key");
    shell_ok("icekeys --panel desk/panel.ini start");
    require(rig_shows(rig, 1, first), "start did not restore the key");
    rig_stop(rig);
}

static void unknown_keys_are_named(void **state)
{
    write_text("named.ini", PORT "[key 1]\nname = cut\n");
    assert_fails(2, "fade", "name",
                 "icekeys --sim icebreaker --panel named.ini color red --key cut,fade");
    assert_fails(2, "1-0", "0 to 1",
                 "icekeys --sim icebreaker --panel named.ini color red --key 1-0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(three_families_stream_together_on_an_hx8k),
        cmocka_unit_test(the_other_examples_open),
        cmocka_unit_test(turned_keys_show_the_picture_upright),
        cmocka_unit_test(notepad_and_loose_typing_give_the_same_panel),
        cmocka_unit_test(a_mistake_gets_the_file_the_line_and_a_suggestion),
        cmocka_unit_test(start_up_content_does_not_replace_what_was_drawn_since),
        cmocka_unit_test(unknown_keys_are_named),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

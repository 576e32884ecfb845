// Tests labels' sizes, alignment, titles and bars, through the API, the command and panel files.
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#define ON_THREE "icekeys --sim icebreaker --keys sb6432:3x1 --snapshot panel.png "
#define PORT "[port 0]\nfamily = sb6432\ngrid = 3x1\n"

static int height_of(struct picture picture)
{
    return ink_of(picture).bottom - ink_of(picture).top;
}

static struct picture key_in_snapshot(int key)
{
    return part_of(read_snapshot("panel.png", 64, 32), 64 * key, 0, 64, 32);
}

static void stems_are_as_bold_in_every_size(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    for (int size = 10; size <= 34; size++) {
        struct picture stem = label_with(studio, "I", (icekeys_label_options){.type_size = size});
        int percent = 100 * (ink_of(stem).right - ink_of(stem).left) / height_of(stem);
        require(percent >= 18 && percent <= 25, "a stem is %d%% at size %d", percent, size);
        assert_in_range(height_of(stem), size / 2, size * 5 / 6);
    }
    studio_close(studio);
}

static void labels_drawn_together_have_one_size_and_one_baseline(void **state)
{
    write_text(
        "row.ini", PORT
        "size = same\n[key 0]\nlabel = Src 9\n[key 1]\nlabel = Src 10\n[key 2]\nlabel = Src 100\n");
    shell_ok(ON_THREE "text 'Src 9' --key 0 'Src 10' --key 1 'Src 100' --key 2");
    struct picture from_command = read_snapshot("panel.png", 64, 32);
    for (int key = 0; key < 2; key++) {
        assert_int_equal(ink_of(key_in_snapshot(key)).top, ink_of(key_in_snapshot(2)).top);
        assert_int_equal(height_of(key_in_snapshot(key)), height_of(key_in_snapshot(2)));
    }
    shell_ok("icekeys --sim icebreaker --panel row.ini --snapshot panel.png start");
    assert_same_picture(read_snapshot("panel.png", 64, 32), from_command);
}

static void digits_stay_in_place_as_a_timer_runs(void **state)
{
    struct studio studio = studio_open(text_of("%s:1x1", (char *)*state));
    int width = key_info_of(studio.panel, 0).width, height = key_info_of(studio.panel, 0).height;
    const icekeys_label_options timer = {.size_of = "88:88"};
    struct picture first =
        part_of(label_with(studio, "10:08", timer), width / 2, 0, width / 2, height);
    for (int i = 0; i < 3; i++)
        assert_same_picture(
            part_of(label_with(studio, (const char *[]){"41:08", "09:08", " 9:08"}[i], timer),
                    width / 2, 0, width / 2, height),
            first);
    assert_null(icekeys_media_warning(studio.media));
    assert_same_picture(part_of(label(studio, "11:08"), width / 2, 0, width / 2, height), first);

    const icekeys_label_options gain = {.size_of = "-88.8 dB", .align = ICEKEYS_ALIGN_RIGHT};
    struct ink low = ink_of(label_with(studio, "-9.5 dB", gain)),
               high = ink_of(label_with(studio, "-10.0 dB", gain));
    assert_true(low.right == high.right && low.top == high.top && low.bottom == high.bottom);
    studio_close(studio);
}

static void text_stands_where_it_is_aligned(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    struct ink first = ink_of(label_with(studio, "Hy",
                                         (icekeys_label_options){.type_size = 12,
                                                                 .align = ICEKEYS_ALIGN_LEFT,
                                                                 .valign = ICEKEYS_VALIGN_TOP}));
    struct ink last = ink_of(label_with(studio, "Hy",
                                        (icekeys_label_options){.type_size = 12,
                                                                .align = ICEKEYS_ALIGN_RIGHT,
                                                                .valign = ICEKEYS_VALIGN_BOTTOM}));
    assert_true(first.left == 0 && first.top == 0 && last.right == 64 && last.bottom == 32);
    assert_int_equal(first.count, last.count);
    label_with(studio, "Programme", (icekeys_label_options){.type_size = 25});
    assert_contains(icekeys_media_warning(studio.media), "set smaller");
    studio_close(studio);
}

static void a_title_and_a_bar_frame_the_value(void **state)
{
    struct studio studio = studio_open(text_of("%s:1x1", (char *)*state));
    int filled[3];
    for (int i = 0; i < 3; i++) {
        struct picture shown = label_with(
            studio, "-6",
            (icekeys_label_options){.title = "MIC", .has_level = true, .level = i / 2.0});
        assert_null(icekeys_media_warning(studio.media));
        assert_int_equal(count_lines(shown), 3);
        filled[i] =
            100 * ink_of(part_of(shown, 0, shown.height - 2, shown.width, 1)).count / shown.width;
    }
    assert_true(filled[0] < 7 && filled[1] >= 50 && filled[1] < 55 && filled[2] == 100);
    studio_close(studio);
}

static void a_label_scrolls_at_its_speed_and_as_often_as_asked(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    label_with(studio, "Standing by", (icekeys_label_options){.scroll = true, .speed = 1000});
    uint64_t once = play_out(studio);
    label_with(studio, "Standing by",
               (icekeys_label_options){.scroll = true, .speed = 1000, .loops = 2});
    // A full lap is one key's width longer than the final lap. The tolerance is there because each
    // run waits for its last commits.
    assert_in_range(play_out(studio) - 2 * once, 64000 - 10000, 64000);
    assert_in_range(once, 100000, 200000);
    studio_close(studio);
}

static void a_label_may_begin_with_a_dash(void **state)
{
    static const char *const labels[] = {"-12.5 dB", "--:--", "-inf", "--live--"};
    struct studio studio = studio_open("sb6432:1x1");
    shell_ok("printf '%%s\\n' \"text '-12.5 dB' --key 0\" 'text --key 1 --:--' 'text -inf --key 2' "
             "| " ON_THREE "pipe");
    for (int key = 0; key < 3; key++)
        assert_same_picture(key_in_snapshot(key), label(studio, labels[key]));
    shell_ok(ON_THREE "text %s --key 0", labels[3]);
    assert_same_picture(key_in_snapshot(0), label(studio, labels[3]));
    studio_close(studio);
    assert_fails(2, "unknown option --invrt", "--help", ON_THREE "text A --invrt");
    assert_fails(2, "unknown option -k", "--help", ON_THREE "text A -k 1");
}

static void a_panel_file_gives_what_the_options_give(void **state)
{
    static const char file[] = PORT "align = left\nsize = 14\ncolor = red\n"
                                    "[key 0]\nlabel = -6\ntitle = Mic\nbar = 12,5 %\n[key "
                                    "1]\nlabel = A\nalign = Right\ninvert = yes\nvalign = top\n"
                                    "[key 2]\nlabel = Standing by\nscroll = yes\nspeed = 2000\n";
    write_text("desk.ini", file);
    shell_ok("icekeys --sim icebreaker --panel desk.ini --snapshot file.png start");
    shell_ok("printf '%%s\\n' 'color red' 'text -6 --title Mic --bar 12.5 --align left --size 14 "
             "--key 0' "
             "'text A --align right --invert --valign top --size 14 --key 1' "
             "'text \"Standing by\" --scroll --speed 2000 --size 14 --key 2' | " ON_THREE
             "pipe && cmp file.png panel.png");
}

static void a_panel_files_warnings_name_the_line(void **state)
{
    char *file = text_of(
        PORT
        "[key 0]\nlabel = CAM 1  # left\n[key 1]\nlabel = Bus #2\n[key 2]\nlabel = Start %0200d\n",
        0);
    write_text("desk.ini", file);
    struct outcome outcome = shell("icekeys --sim icebreaker --panel desk.ini color red");
    assert_int_equal(outcome.status, 0);
    assert_contains(outcome.err, "desk.ini:5: the # is part of the label");
    assert_contains(outcome.err, "desk.ini:9: the label \"Start 000");
    assert_null(strstr(outcome.err, "desk.ini:7"));
    assert_fails(1, "bad.ini:4:", "left|right",
                 "printf '" PORT
                 "align = up' >bad.ini; icekeys --sim icebreaker --panel bad.ini start");
}

static int count_dark_in_row(struct picture picture, int y, int from, int to)
{
    return ink_of(part_of(picture, from, y, to - from, 1)).count;
}

static void a_title_is_underlined_or_on_a_bar_and_a_level_has_three_looks(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    icekeys_label_options options = {.title = "Iris", .has_level = true, .level = 0.25};
    struct picture plain = label_with(studio, "4", options);
    options.title_style = ICEKEYS_TITLE_UNDERLINED;
    options.level_style = ICEKEYS_LEVEL_FROM_THE_MIDDLE;
    struct picture underlined = label_with(studio, "4", options);
    options.title_style = ICEKEYS_TITLE_ON_A_BAR;
    options.level_style = ICEKEYS_LEVEL_MARKER;
    struct picture barred = label_with(studio, "4", options);

    assert_false(is_dark_at(plain, 0, 9) || is_dark_at(underlined, 0, 5));
    assert_int_equal(count_dark_in_row(underlined, 9, 0, 64), 64);
    assert_int_equal(count_dark_in_row(barred, 0, 0, 64), 64);
    assert_true(is_dark_at(barred, 0, 5));
    assert_in_range(count_dark_in_row(barred, 5, 0, 64), 40, 60);

    assert_int_equal(count_dark_in_row(plain, 28, 1, 17), 16);
    assert_int_equal(count_dark_in_row(underlined, 28, 1, 63), 16);
    assert_int_equal(count_dark_in_row(underlined, 28, 17, 33), 16);
    assert_int_equal(count_dark_in_row(barred, 28, 1, 63), 3);
    assert_int_equal(count_dark_in_row(barred, 28, 16, 19), 3);
    studio_close(studio);
}

// `line` draws on key 0, and `entries` are the same in a panel file.
static void assert_both_draw(struct picture expected, const char *line, const char *entries)
{
    shell_ok(ON_THREE "%s --key 0", line);
    assert_same_picture(key_in_snapshot(0), expected);
    write_text("same.ini", text_of(PORT "[key 0]\n%s", entries));
    shell_ok("rm panel.png; icekeys --sim icebreaker --panel same.ini --snapshot panel.png start");
    assert_same_picture(key_in_snapshot(0), expected);
}

static void the_command_and_panel_files_have_every_style_of_the_api(void **state)
{
    struct studio studio = studio_open("sb6432:1x1");
    icekeys_label_options options = {.title = "Iris",
                                     .title_style = ICEKEYS_TITLE_UNDERLINED,
                                     .has_level = true,
                                     .level = 0.25,
                                     .level_style = ICEKEYS_LEVEL_MARKER};
    assert_both_draw(
        label_with(studio, "4", options),
        "text 4 --title Iris --title-style underlined --bar 25 --bar-style marker",
        "label = 4\ntitle = Iris\ntitle-style = Underlined\nbar = 25\nbar-style = marker");
    options.title_style = ICEKEYS_TITLE_ON_A_BAR;
    options.level_style = ICEKEYS_LEVEL_FROM_THE_MIDDLE;
    options.rotation = 90;
    assert_both_draw(
        label_with(studio, "4", options),
        "text 4 --title Iris --title-style bar --bar 25 --bar-style middle --turn 90",
        "label = 4\ntitle = Iris\ntitle-style = bar\nbar = 25\nbar-style = middle\nturn = 90");
    assert_both_draw(
        label_with(studio, "Cam",
                   (icekeys_label_options){.align = ICEKEYS_ALIGN_LEFT, .has_margin = true}),
        "text Cam --align left --margin", "label = Cam\nalign = left\nmargin = yes");

    append_pbm("noise.pbm", random_picture(32, 64));
    struct picture turned =
        show_file(studio, "noise.pbm", (icekeys_picture_options){.rotation = 270});
    assert_both_draw(turned, "show noise.pbm --turn 270", "picture = noise.pbm\nturn = 270");
    assert_both_draw(turned, "play noise.pbm --turn 270",
                     "picture = noise.pbm\nturn = 270\nloops = 1");
    studio_close(studio);
}

static void a_turn_needs_a_right_angle_and_whole_keys(void **state)
{
    assert_fails(2, "--turn 45", "0|90|180|270", ON_THREE "text A --turn 45 --key 0");
    assert_fails(2, "--turn", "add --key", ON_THREE "text A --turn 90");
    assert_fails(2, "--turn", "leave out --region",
                 ON_THREE "show any.png --turn 90 --key 0 --region 8x8+0+0");
}

static bool touches_the_edge(struct picture picture)
{
    struct ink ink = ink_of(picture);
    return ink.left == 0 || ink.top == 0 || ink.right == picture.width ||
           ink.bottom == picture.height;
}

static void a_margin_is_kept_unless_the_text_needs_the_room(void **state)
{
    static const char *const labels[] = {"Lower third", "Red txt", "Navy", "8", "CAM 1"};
    struct studio studio = studio_open(text_of("%s:1x1", (const char *)*state));
    int touching = 0;
    for (size_t i = 0; i < IK_COUNT(labels); i++) {
        touching += touches_the_edge(label(studio, labels[i]));
        const icekeys_label_options options = {.has_margin = true, .align = i % 3, .valign = i % 3};
        require(!touches_the_edge(label_with(studio, labels[i], options)), "%s", labels[i]);
    }
    assert_true(touching > 0);
    const char *too_long = "Start the recording on all four decks in the machine room at once";
    assert_same_picture(label_with(studio, too_long, (icekeys_label_options){.has_margin = true}),
                        label(studio, too_long));
    studio_close(studio);
}

static void a_margin_keeps_a_title_from_the_top(void **state)
{
    struct studio studio = studio_open(text_of("%s:1x1", (const char *)*state));
    for (int look = 0; look < 4; look++) {
        const icekeys_label_options options = {
            .title = "Pan", .title_style = look % 2, .has_level = look / 2, .has_margin = true};
        require(ink_of(label_with(studio, "-0.3", options)).top > 0, "look %d", look);
    }
    studio_close(studio);
}

static void a_turned_label_is_that_of_a_key_mounted_the_other_way(void **state)
{
    struct studio upright = studio_open("sb6432:1x1");
    for (int rotation = 90; rotation < 360; rotation += 90) {
        write_text("turned.ini", text_of("[port 0]\nfamily = sb6432\ngrid = 1x1\n[key 0]\n"
                                         "rotation = %d\nlabel = Go on\n",
                                         360 - rotation));
        icekeys *mounted = NULL;
        const icekeys_options options = {sizeof options, .device = "sim:icebreaker"};
        assert_int_equal(icekeys_open_file(&mounted, "turned.ini", &options, true), ICEKEYS_OK);
        commit_and_wait(mounted);
        struct picture turned =
            label_with(upright, "Go on", (icekeys_label_options){.rotation = rotation});
        icekeys_sim_view view = view_of(mounted, 0);
        require(shows(view.dark, turned), "it differs at %d degrees", rotation);
        close_panel(mounted);
    }
    const icekeys_label_options askew = {sizeof askew, .rotation = 45},
                                turned = {sizeof turned, .rotation = 90};
    assert_int_equal(icekeys_draw_label(upright.media, (int[]){0}, 1, "Go", &askew),
                     ICEKEYS_ERROR_ARGUMENT);
    assert_int_equal(icekeys_draw_label(upright.media, NULL, 0, "Go", &turned),
                     ICEKEYS_ERROR_ARGUMENT);
    studio_close(upright);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stems_are_as_bold_in_every_size),
        cmocka_unit_test(labels_drawn_together_have_one_size_and_one_baseline),
        FOR_EACH_KEY_SIZE(digits_stay_in_place_as_a_timer_runs),
        cmocka_unit_test(text_stands_where_it_is_aligned),
        FOR_EACH_KEY_SIZE(a_title_and_a_bar_frame_the_value),
        cmocka_unit_test(a_title_is_underlined_or_on_a_bar_and_a_level_has_three_looks),
        FOR_EACH_KEY_SIZE(a_margin_is_kept_unless_the_text_needs_the_room),
        FOR_EACH_KEY_SIZE(a_margin_keeps_a_title_from_the_top),
        cmocka_unit_test(a_turned_label_is_that_of_a_key_mounted_the_other_way),
        cmocka_unit_test(a_label_scrolls_at_its_speed_and_as_often_as_asked),
        cmocka_unit_test(a_label_may_begin_with_a_dash),
        cmocka_unit_test(a_panel_file_gives_what_the_options_give),
        cmocka_unit_test(the_command_and_panel_files_have_every_style_of_the_api),
        cmocka_unit_test(a_turn_needs_a_right_angle_and_whole_keys),
        cmocka_unit_test(a_panel_files_warnings_name_the_line),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

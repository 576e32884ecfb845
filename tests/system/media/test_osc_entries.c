// Tests a panel file's osc-press and osc-release entries, and the calls that describe its keys.
#include "icekeys_media.h"
#include "tests/support/pictures.h"

static icekeys *panel;
static icekeys_media *media;
static icekeys_panel_file *file;

static int set_up(void **state)
{
    enter_scratch_directory(state);
    panel = open_panel("sim:icebreaker", "sb6432:2x1");
    media = icekeys_media_new(panel);
    return 0;
}

static int tear_down(void **state)
{
    icekeys_panel_file_free(file);
    icekeys_media_free(media);
    close_panel(panel);
    return leave_scratch_directory(state);
}

// `lines` begin on line 5. Returns the error, or "".
static const char *read_with(const char *lines)
{
    icekeys_panel_file_free(file);
    FILE *stream = fopen("a.ini", "w");
    fprintf(stream, "[port 0]\nfamily = sb6432\ngrid = 2x1\n[key 0]\n%s\n", lines);
    fclose(stream);
    return icekeys_read_panel_file(media, "a.ini", &file) == ICEKEYS_OK
               ? ""
               : icekeys_media_error(media);
}

static icekeys_file_key key_in_file(int key)
{
    icekeys_file_key description = {.size = sizeof description};
    assert_int_equal(icekeys_get_file_key(file, key, &description), ICEKEYS_OK);
    return description;
}

static void an_argument_has_the_type_that_it_is_written_in(void **state)
{
    assert_string_equal(
        read_with("OSC-Press = /a/b  -7\t1.0 1e-1 word \"2 \\\"b\\\"\" TRUE false \"\" ; "
                  "why\nosc-release = off"),
        "");
    const icekeys_osc_message *press = key_in_file(0).osc_press;
    const icekeys_osc_argument *arguments = press->arguments;
    assert_string_equal(press->address, "/a/b");
    assert_int_equal(press->argument_count, 8);
    for (size_t i = 0; i < press->argument_count; i++)
        assert_int_equal(arguments[i].type, "iffssTFs"[i]);
    assert_true(arguments[0].integer == -7 && arguments[1].real == 1 && arguments[2].real == 0.1F);
    assert_string_equal(arguments[3].text, "word");
    assert_string_equal(arguments[4].text, "2 \"b\"");
    assert_string_equal(arguments[7].text, "");
    assert_null(key_in_file(0).osc_release->address);
    assert_null(key_in_file(1).osc_press);
}

static void a_mistake_names_its_line_and_its_cure(void **state)
{
    static const char *const cases[][2] = {{"", "is missing"},
                                           {"cue/1/start", "begin with /"},
                                           {"/a, 1", "a space before each"},
                                           {"/caf\xC3\xA9", "ASCII"},
                                           {"/a 0,5", "as in 1 or 0.5"},
                                           {"/a 0x10", "not a number"},
                                           {"/a 2147483648", "32 bits"},
                                           {"/a 1e39", "32 bits"},
                                           {"/a \"b", "no closing quote"},
                                           {"/a \"b\"c", "a space between"},
                                           {"/a 'b c'", "straight"},
                                           {"/a \xE2\x80\x9Cx\xE2\x80\x9D", "straight"},
                                           {"/a # why", "begin a comment with ;"},
                                           {"/a f 0.5", "list of types"},
                                           {"/a a b c d e f g h i j k l m n o p q", "at most 16"}};
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        const char *error = read_with(text_of("osc-release = %s", cases[i][0]));
        assert_contains(error, "a.ini:5: ");
        assert_contains(error, cases[i][1]);
        assert_null(file);
    }
    char line[1100];
    snprintf(line, sizeof line, "osc-press = /%01000d", 0);
    assert_contains(read_with(line), "too long");
    assert_contains(read_with("osc_press = /go"), "did you mean \"osc-press\"?");
}

static void a_key_is_described_with_its_style_resolved(void **state)
{
    assert_string_equal(read_with("label = Go\ntitle = Cue\nbar = 50\nfit = fill\n[key 1]\n"
                                  "label = Much longer\n[key 0-1]\nsize = same"),
                        "");
    const icekeys_file_key key = key_in_file(0);
    assert_string_equal(key.label, "Go");
    assert_string_equal(key.label_options->title, "Cue");
    assert_true(key.label_options->has_level && key.label_options->level == 0.5);
    assert_int_equal(key.picture_options->fit, ICEKEYS_FIT_FILL);
    assert_true(key.label_options->type_size > 0);
    assert_int_equal(key.label_options->type_size, key_in_file(1).label_options->type_size);

    assert_string_equal(read_with("picture = icons/a.png\nfont = /b.ttf"), "");
    assert_string_equal(key_in_file(0).label, "");
    assert_string_equal(key_in_file(0).label_options->icon, "./icons/a.png");
    assert_string_equal(key_in_file(0).label_options->font, "/b.ttf");
    assert_string_equal(key_in_file(0).picture, "./icons/a.png");
    assert_false(key_in_file(0).plays);

    assert_string_equal(read_with("picture = udp://127.0.0.1:5000"), "");
    assert_string_equal(key_in_file(0).picture, "udp://127.0.0.1:5000");
    assert_true(key_in_file(0).plays && !key_in_file(0).label_options->icon);
    assert_int_equal(icekeys_get_file_key(file, 2, &(icekeys_file_key){.size = sizeof key}),
                     ICEKEYS_ERROR_ARGUMENT);
    assert_contains(read_with("[port 1]\nfamily = sb6432\ngrid = 1x1"), "but the panel has 2");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_argument_has_the_type_that_it_is_written_in),
        cmocka_unit_test(a_mistake_names_its_line_and_its_cure),
        cmocka_unit_test(a_key_is_described_with_its_style_resolved),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}

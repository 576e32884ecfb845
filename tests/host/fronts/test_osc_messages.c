// Tests the parts of the OSC front end that need no panel: packets, requests, patterns, the folder
// and the scene.
#include "fronts/osc/folder.h"
#include "fronts/osc/scene.h"
#include "tests/support/osc_packets.h"
#include "tests/support/shell.h"

#include <math.h>

static struct osc_packet packet;
static struct osc_request request;
static struct ik_error error;

static const char *fault_of(struct datagram datagram)
{
    const char *fault = osc_packet_parse(&packet, datagram.bytes, datagram.size);
    assert_true(!fault || packet.count == 0);
    return fault ? fault : "";
}

static void nested_bundles_are_flattened_in_order(void **state)
{
    const struct datagram empty = bundle_of_array(NULL, 0);
    assert_string_equal(fault_of(bundle_of(message_of("/a", ""),
                                           bundle_of(empty, bundle_of(message_of("/b", "i", 1))),
                                           message_of("/c", "sT", "x"))),
                        "");
    assert_int_equal(packet.count, 3);
    assert_string_equal(packet.messages[0].address, "/a");
    assert_string_equal(packet.messages[1].address, "/b");
    assert_string_equal(packet.messages[2].types, "sT");
    assert_string_equal(fault_of(empty), "");
    assert_int_equal(packet.count, 0);

    struct datagram deep = message_of("/a", "");
    for (int depth = 0; depth < OSC_DEEPEST_BUNDLE; depth++)
        deep = bundle_of(deep);
    assert_string_equal(fault_of(deep), "");
    assert_contains(fault_of(bundle_of(deep)), "nested too deeply");
}

static void one_malformed_part_spoils_its_packet(void **state)
{
    struct datagram good = message_of("/key/1/text", "s", "Storm"), cut = good;
    for (cut.size = 0; cut.size < good.size; cut.size++)
        require(fault_of(cut)[0], "%zu bytes are accepted", cut.size);
    cut.size = good.size - 4;
    assert_contains(fault_of(bundle_of(good, cut)), "do not match its types");
    assert_contains(fault_of(message_of("key", "")), "neither");
    assert_contains(fault_of((struct datagram){(char[]){"/go"}, 4}), "no list of types");

    struct datagram bundle = bundle_of(good, good);
    bundle.size -= 4;
    assert_contains(fault_of(bundle), "larger than its bundle");
    memset(bundle.bytes + 16, 0xFF, 4);
    assert_contains(fault_of(bundle), "larger than its bundle");
}

// Returns the error, or "".
static const char *parse(struct datagram datagram)
{
    assert_string_equal(fault_of(datagram), "");
    return osc_request_parse(&request, &packet.messages[0], &error) == ICEKEYS_OK ? "" : error.text;
}

#define accept(...) assert_string_equal(parse(message_of(__VA_ARGS__)), "")
#define reject(cause, ...) assert_contains(parse(message_of(__VA_ARGS__)), cause)

static void an_address_names_keys_and_a_property(void **state)
{
    accept("/KEY/Cam*/Colour", "s", "red");
    assert_int_equal(request.property, OSC_COLOR);
    assert_string_equal(request.keys, "Cam*");
    accept("/brightness", "i", 40);
    assert_int_equal(request.property, OSC_BRIGHTNESS);
    reject("end it with text", "/key/1/press", "i", 1);
    reject("/key/7/text", "/key//text", "");
    reject("/key/7/text", "/key/1", "");
    reject("/key/7/text", "/cue/1/start", "");
    reject("too long", text_of("/key/%0256d/text", 1), "");
    reject("not supported", "/key/1/text", "b");
}

static void a_text_is_its_arguments_unchanged(void **state)
{
    accept("/key/1/text", "s", " 100%s \\n");
    assert_string_equal(request.text, " 100%s \\n");
    accept("/key/1/title", "Sifhd", "Act", 2, -0.1, 5000000000LL, 1.5);
    assert_string_equal(request.text, "Act 2 -0.1 5000000000 1.5");
    accept("/key/1/text", "fff", 1234567.0, 10000.25, 0.3);
    assert_string_equal(request.text, "1234567 10000.25 0.3");
    accept("/key/1/text", "");
    assert_string_equal(request.text, "");
    char longest[OSC_LONGEST_TEXT + 1] = "";
    memset(longest, 'x', OSC_LONGEST_TEXT);
    accept("/key/1/text", "s", longest);
    reject("too long", "/key/1/text", "sss", longest, "", "x");
    reject("strings or numbers", "/key/1/text", "N");
}

static void a_text_in_windows_1252_becomes_utf_8(void **state)
{
    accept("/key/1/text", "s", "Caf\xC3\xA9");
    assert_string_equal(request.text, "Caf\xC3\xA9");
    accept("/key/1/title", "s", "Caf\xE9");
    assert_string_equal(request.text, "Caf\xC3\xA9");
    reject("UTF-8", "/key/1/text", "s", "\x81");
}

static void an_int_is_a_percentage_and_a_float_a_fraction(void **state)
{
    accept("/key/1/bar", "i", 25);
    assert_true(request.is_on && request.level == 0.25);
    accept("/key/1/bar", "f", 0.25);
    assert_true(request.level == 0.25);
    accept("/key/1/bar", "f", 1.2);
    assert_true(request.level == 1);
    accept("/key/1/bar", "d", -INFINITY);
    assert_true(request.is_on && request.level == 0);
    accept("/key/1/bar", "s", "off");
    assert_false(request.is_on);
    reject("0 to 100", "/key/1/bar", "f", NAN);
    reject("0 to 100", "/key/1/bar", "");
    reject("0 to 100", "/brightness", "s", "off");
}

static void colours_and_blinking_take_names_and_numbers(void **state)
{
    accept("/key/1/color", "iii", 255, 128, 1);
    assert_color(request.color, 255, 128, 1);
    accept("/key/1/color", "ifif", 1, 0.5, 0, 1.0);
    assert_color(request.color, 255, 128, 0);
    reject("0 to 255", "/key/1/color", "iii", 256, 0, 0);
    reject("0 to 255", "/key/1/color", "fff", 255.0, 0.0, 0.0);
    reject("0 to 255", "/key/1/color", "ii", 1, 1);

    accept("/key/1/blink", "T");
    assert_true(request.is_on && !request.is_color_named);
    assert_color(request.color, 0, 0, 0);
    accept("/key/1/blink", "f", 0.0);
    assert_false(request.is_on);
    accept("/key/1/blink", "s", "OFF");
    assert_false(request.is_on);
    accept("/key/1/blink", "s", "blue");
    assert_true(request.is_on && request.is_color_named);
    reject("1, 0, a colour", "/key/1/blink", "");
}

static void only_a_clip_takes_a_count(void **state)
{
    accept("/key/1/clip", "s", "a.gif");
    assert_int_equal(request.plays, -1);
    accept("/key/1/clip", "sf", "a.gif", 3.0);
    assert_int_equal(request.plays, 3);
    reject("how often", "/key/1/clip", "si", "a.gif", -1);
    reject("one string", "/key/1/picture", "si", "a.gif", 1);
    reject("one string", "/key/1/picture", "");
}

// Returns the names that match, or the error.
static const char *matches_of(const char *text)
{
    static const char *const names[] = {"1", "2", "12", "21", "cam", "Cam1", "vt1"};
    static struct osc_pattern pattern;
    if (osc_pattern_parse(&pattern, text, &error) != ICEKEYS_OK)
        return error.text;
    const char *found = "";
    for (size_t i = 0; i < IK_COUNT(names); i++)
        found = osc_pattern_matches(&pattern, names[i]) ? text_of("%s %s", found, names[i]) : found;
    return found;
}

static void patterns_match_as_osc_defines_them(void **state)
{
    static const char *const cases[][2] = {{"*", " 1 2 12 21 cam Cam1 vt1"},
                                           {"?", " 1 2"},
                                           {"[0-1]*", " 1 12"},
                                           {"[!1]", " 2"},
                                           {"{1,21}", " 1 21"},
                                           {"{1,2}{,1,2}", " 1 2 12 21"},
                                           {"{CAM,vt}*", " cam Cam1 vt1"},
                                           {"*a*1", " Cam1"},
                                           {"3*", ""}};
    for (size_t i = 0; i < IK_COUNT(cases); i++)
        assert_string_equal(matches_of(cases[i][0]), cases[i][1]);
}

static void unsound_and_costly_patterns_are_refused(void **state)
{
    static const char *const unsound[] = {"[1", "{1,2", "1}", "[]", "[!]", "{1,{2}}", "{1*}"};
    for (size_t i = 0; i < IK_COUNT(unsound); i++)
        assert_contains(matches_of(unsound[i]), "brackets");
    assert_contains(matches_of("*a*a*b"), "too intricate");
    assert_contains(matches_of("{a,b,c}{a,b,c}*"), "too intricate");
    assert_string_equal(matches_of("{,a}{,a}{,a}{,a}{,a}{,a}{,a}1"), " 1");
    assert_contains(matches_of("{,a}{,a}{,a}{,a}{,a}{,a}{,a}{,a}1"), "too intricate");
}

static void only_regular_files_within_the_folder_are_found(void **state)
{
    shell_ok("mkdir -p show/act show-2 && touch show/act/a..png show/- show-2/b.png outside.png && "
             "mkfifo show/fifo && ln -s show alias && cd show && ln -s act/a..png inner && "
             "ln -s ../outside.png outer && ln -s ../show-2 beside && ln -s /dev/null device");
    struct osc_folder folder = {""};
    char path[PATH_MAX], expected[PATH_MAX];
    assert_int_not_equal(osc_folder_find(&folder, "inner", path, &error), ICEKEYS_OK);
    assert_contains(error.text, "--osc-folder");

    assert_int_equal(osc_folder_init(&folder, "alias/", &error), ICEKEYS_OK);
    static const char *const found[][2] = {
        {"act/a..png", "show/act/a..png"}, {"inner", "show/act/a..png"}, {"-", "show/-"}};
    for (size_t i = 0; i < IK_COUNT(found); i++) {
        assert_int_equal(osc_folder_find(&folder, found[i][0], path, &error), ICEKEYS_OK);
        assert_string_equal(path, realpath(found[i][1], expected));
    }
    const char *const refused[][2] = {
        {"../outside.png", "not allowed"}, {"act/../inner", "not allowed"},
        {expected, "not allowed"},         {"udp://127.0.0.1:9", "not allowed"},
        {"outer", "out of the folder"},    {"beside/b.png", "out of the folder"},
        {"fifo", "not a regular file"},    {"device", "not a regular file"},
        {"act", "not a regular file"},     {"data:,P1 1 1 0", "cannot find"},
        {"act/%03d.png", "cannot find"}};
    for (size_t i = 0; i < IK_COUNT(refused); i++) {
        assert_int_not_equal(osc_folder_find(&folder, refused[i][0], path, &error), ICEKEYS_OK);
        assert_contains(error.text, refused[i][1]);
    }
}

static void take(struct osc_scene *scene, struct datagram message)
{
    assert_string_equal(parse(message), "");
    assert_int_equal(osc_scene_take(scene, &request, request.text, (int[]){0, 1}, 2, &error),
                     ICEKEYS_OK);
}

static void a_scene_keeps_the_newest_values_apart_from_those_being_drawn(void **state)
{
    struct osc_scene scene, copy;
    assert_int_equal(osc_scene_init(&scene, 3, &error), ICEKEYS_OK);
    assert_int_equal(osc_scene_init(&copy, 3, &error), ICEKEYS_OK);
    take(&scene, message_of("/key/*/text", "s", "old"));
    take(&scene, message_of("/key/*/picture", "s", "a.png"));
    for (int percent = 0; percent <= 50; percent++)
        take(&scene, message_of("/key/*/bar", "i", percent));
    osc_scene_hand_over(&scene, &copy);
    assert_false(scene.has_news || scene.of[1].is_label_new);

    take(&scene, message_of("/key/*/text", "s", "new"));
    assert_string_equal(copy.of[1].text->text, "old");
    assert_true(copy.of[1].is_label_new && copy.of[1].level == 0.5 && !copy.of[1].file);
    assert_false(copy.of[2].is_label_new);
    osc_scene_hand_over(&scene, &copy);
    assert_string_equal(copy.of[1].text->text, "new");
    assert_true(copy.of[1].has_bar);
    osc_scene_release(&scene);
    osc_scene_release(&copy);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nested_bundles_are_flattened_in_order),
        cmocka_unit_test(one_malformed_part_spoils_its_packet),
        cmocka_unit_test(an_address_names_keys_and_a_property),
        cmocka_unit_test(a_text_is_its_arguments_unchanged),
        cmocka_unit_test(a_text_in_windows_1252_becomes_utf_8),
        cmocka_unit_test(an_int_is_a_percentage_and_a_float_a_fraction),
        cmocka_unit_test(colours_and_blinking_take_names_and_numbers),
        cmocka_unit_test(only_a_clip_takes_a_count),
        cmocka_unit_test(patterns_match_as_osc_defines_them),
        cmocka_unit_test(unsound_and_costly_patterns_are_refused),
        cmocka_unit_test(only_regular_files_within_the_folder_are_found),
        cmocka_unit_test(a_scene_keeps_the_newest_values_apart_from_those_being_drawn),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

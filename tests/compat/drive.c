// Tests pictures, colours, IDs and presses on one kind of virtual board. Usage: drive BOARD
// LD_LIBRARY_PATH chooses the release of the library, and ICEKEYS_SIM that of the gateware.
#include "tests/support/pictures.h"

static const char *board;

// 18 keys need more than one memory row of a wall, and more than one port of an hx8k.
static icekeys *open_keys(const char *family, const char *settings)
{
    const char *grid = strcmp(board, "icebreaker") == 0 ? "4x4" : "6x3";
    return open_panel_with((icekeys_options){.device = text_of("sim:%s", board),
                                             .keys = text_of("%s:%s", family, grid),
                                             .settings = settings});
}

static void pictures_and_colors_arrive(void **state)
{
    icekeys *panel = open_keys(*state, strcmp(*state, "nkk64x32") == 0 ? "gap=0" : NULL);
    int last = info_of(panel).keys - 1;
    struct picture whole = stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_set_color(panel, ICEKEYS_ALL_KEYS, 255, 0, 0));
    commit_and_wait(panel);

    // Only one key changes in each frame, so the board itself has to keep the other pictures.
    for (int frame = 0; frame < 3; frame++) {
        icekeys_key_info key = key_info_of(panel, last - frame);
        set_dark_at(whole, key.x + 1, key.y + 2, !is_dark_at(whole, key.x + 1, key.y + 2));
        assert_ok(panel, icekeys_set_panel_picture(panel, whole.bits, whole.stride));
        assert_ok(panel, icekeys_set_color(panel, last, 0, 255, 0));
        assert_ok(panel, icekeys_commit(panel));
    }
    commit_and_wait(panel);
    assert_panel_shows(panel, whole);
    icekeys_sim_view red = view_of(panel, 0), green = view_of(panel, last);
    assert_true(red.upper_color[0] > 128 && red.upper_color[1] == 0);
    assert_true(green.upper_color[0] == 0 && green.upper_color[1] > 128);
    close_panel(panel);
}

static void ids_and_presses_come_back(void **state)
{
    icekeys *panel = open_keys("sb6432", "debounce=6,reply-timeout=2");
    int last = info_of(panel).keys - 1;
    icekeys_key_id id = {.size = sizeof id};
    assert_ok(panel, icekeys_read_id(panel, last, &id));
    assert_string_equal(id.id, "SB6432");
    assert_string_equal(id.serial, text_of("SN0403%05d", 5093 + last));

    assert_ok(panel, icekeys_sim_set_contact(panel, last, true));
    expect_event(panel, ICEKEYS_EVENT_DOWN, last, 0);
    assert_ok(panel, icekeys_sim_set_contact(panel, last, false));
    expect_event(panel, ICEKEYS_EVENT_UP, last, 0);
    close_panel(panel);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(pictures_and_colors_arrive),
        cmocka_unit_test(ids_and_presses_come_back),
    };
    board = argv[argc - 1];
    return cmocka_run_group_tests(tests, NULL, NULL);
}

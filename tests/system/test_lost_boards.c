// Boards that are unplugged and come back, through the shipped transport.
#include "rig.h"

static void expect_event(icekeys *panel, icekeys_event_type type, int key, int board)
{
    icekeys_event event;
    require(icekeys_next_event(panel, &event, 60000) == 1, "no event: %s", icekeys_error(panel));
    require(event.type == type && event.key == key && event.board == board,
            "event %d came, for key %d on board %d", event.type, event.key, event.board);
}

static struct rig *plug_in_new(const char *board, const char *serial)
{
    struct rig *rig = rig_start(board);
    plug_in(rig, strstr(board, "hx8k") ? "icekeys hx8k" : "iCEBreaker V1.0e", serial, "granted");
    return rig;
}

// A new board, fresh from power-up, takes the place of one that was pulled out.
static struct rig *plug_in_again(const char *board, const char *socket)
{
    struct rig *rig = rig_start(board);
    assert_int_equal(rename(rig->socket, socket), 0);
    return rig;
}

static void pull_out(struct rig *rig, char socket[sizeof rig->socket])
{
    memcpy(socket, rig->socket, sizeof rig->socket);
    rig_stop(rig);
}

static void lose_and_restore(const char *board_type, const char *family)
{
    char board[64], socket[32];
    snprintf(board, sizeof board, "%s --keys %s:2", board_type, family);
    unplug_all();
    struct rig *rig = plug_in_new(board, "ib0");
    icekeys *panel = open_panel("ib0", text_of("%s:2x1", family));
    bool has_modes = key_info_of(panel, 0).has_id;
    struct picture before = stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_set_color(panel, 0, 255, 0, 0));
    if (has_modes)
        assert_ok(panel, icekeys_set_mode(panel, 1, ICEKEYS_MODE_DISPLAY, false));
    commit_and_wait(panel);
    struct ik_sim_view red = rig_view(rig, 0);
    rig_set_contact(rig, 1, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 1, 0);

    stage_random_picture(panel, 1);
    assert_ok(panel, icekeys_commit(panel));
    pull_out(rig, socket);
    expect_event(panel, ICEKEYS_EVENT_UP, 1, 0);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    struct picture meanwhile = stage_random_picture(panel, 1);
    assert_refused(panel, icekeys_commit(panel), ICEKEYS_ERROR_LINK, "ib0");
    assert_refused(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK, "ib0");
    if (has_modes)
        assert_refused(panel,
                       icekeys_read_id(panel, 0, &(icekeys_key_id){.size = sizeof(icekeys_key_id)}),
                       ICEKEYS_ERROR_LINK, "ib0");

    rig = plug_in_again(board, socket);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    assert_ok(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT));
    require(rig_shows(rig, 0, before) && rig_shows(rig, 1, meanwhile), "a picture is not restored");
    assert_memory_equal(rig_view(rig, 0).upper, red.upper, 3);
    assert_int_equal(rig_view(rig, 1).blanked, has_modes);
    rig_set_contact(rig, 0, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 0, 0);
    close_panel(panel);
    rig_stop(rig);
}

static void keys_are_restored(void **state)
{
    lose_and_restore("icebreaker", *state);
}

static void keys_are_restored_over_the_fifo_link(void **state)
{
    lose_and_restore("hx8k", "sb6432");
}

static void one_lost_board_does_not_stop_the_other(void **state)
{
    char socket[32];
    unplug_all();
    struct rig *first = plug_in_new("icebreaker --keys sb6432:16", "ib0");
    struct rig *second = plug_in_new("icebreaker --keys sb6432:2", "ib1");
    icekeys *panel = open_panel("ib0,ib1", "sb6432:18x1");
    stage_random_panel_picture(panel);
    assert_ok(panel, icekeys_commit(panel));
    pull_out(first, socket);

    struct picture last = {0};
    for (int frame = 0; frame < 10; frame++) {
        last = stage_random_panel_picture(panel);
        assert_ok(panel, icekeys_commit(panel));
    }
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    assert_refused(panel, icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT), ICEKEYS_ERROR_LINK, "ib0");
    require(rig_shows(second, 1, part_of(last, 17 * 64, 0, 64, 32)), "the other board has stopped");
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    rig_stop(second);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(keys_are_restored),
        cmocka_unit_test(keys_are_restored_over_the_fifo_link),
        cmocka_unit_test(one_lost_board_does_not_stop_the_other),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

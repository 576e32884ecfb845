// Only what has changed is sent, and it still arrives bit for bit.
#include "tests/support/film.h"

static void play(const char *device, const char *keys, const char *settings, int commits)
{
    icekeys *panel =
        open_panel_with((icekeys_options){.device = device, .keys = keys, .settings = settings});
    struct film *film = film_begin(panel);
    film_play(film, commits);
    film_confirm(film);
    assert_int_equal(stats_of(panel).recoveries, 0);
    close_panel(panel);
}

static void any_sequence_arrives_on_every_board(void **state)
{
    const char *family = *state, *settings = family[0] == 'n' ? "gap=0" : NULL;
    play("sim:icebreaker-wall", text_of("%s:11x4", family), settings, 20);
    play("sim:hx8k", text_of("%s:11x1", family), settings, 10);
}

static void any_sequence_arrives_on_full_walls_and_with_a_refresh(void **state)
{
    play("sim:icebreaker-wall", "sb6432:16x16", NULL, 8);
    play("sim:icebreaker:2", "rgb16:8x4", NULL, 40);
    play("sim:icebreaker", "lc24:4x4", "refresh=20", 80);
}

static uint64_t bytes_for(icekeys *panel, struct picture picture)
{
    icekeys_board_info before = {.size = sizeof before}, after = before;
    assert_ok(panel, icekeys_get_board_info(panel, 0, &before));
    assert_ok(panel, icekeys_set_panel_picture(panel, picture.bits, picture.stride));
    commit_and_wait(panel);
    assert_panel_shows(panel, picture);
    assert_ok(panel, icekeys_get_board_info(panel, 0, &after));
    return after.command_bytes - before.command_bytes;
}

static void a_pixel_costs_a_few_bytes_and_noise_no_more_than_its_own(void **state)
{
    icekeys *panel = open_panel(text_of("sim:%s", (const char *)*state), "sb6432:4x2");
    struct picture picture = random_picture(256, 64);
    bytes_for(panel, picture);
    for (int frame = 0; frame < 3; frame++) {
        for (int key = 0; key < 8; key++) {
            int x = key % 4 * 64 + 9 * frame, y = key / 4 * 32 + key;
            set_dark_at(picture, x, y, !is_dark_at(picture, x, y));
        }
        assert_in_range(bytes_for(panel, picture), 8 * 5, 8 * 8 + 40);
    }
    assert_in_range(bytes_for(panel, random_picture(256, 64)), 8 * 256, 8 * 256 + 10);
    close_panel(panel);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        FOR_EACH_FAMILY(any_sequence_arrives_on_every_board),
        cmocka_unit_test(any_sequence_arrives_on_full_walls_and_with_a_refresh),
        FOR_EACH_LINK(a_pixel_costs_a_few_bytes_and_noise_no_more_than_its_own),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

#include "tests/support/studio.h"

struct studio studio_open(const char *keys)
{
    icekeys *panel = open_panel_with(
        (icekeys_options){.device = "sim:icebreaker", .keys = keys, .sim_skip_idle = true});
    return (struct studio){panel, icekeys_media_new(panel)};
}

void studio_close(struct studio studio)
{
    icekeys_media_free(studio.media);
    close_panel(studio.panel);
}

struct picture shown_on(struct studio studio, int key)
{
    commit_and_wait(studio.panel);
    icekeys_sim_view view = view_of(studio.panel, key);
    struct picture picture = blank_picture(view.width, view.height);
    for (int y = 0; y < view.height; y++)
        for (int x = 0; x < view.width; x++)
            set_dark_at(picture, x, y, view.dark[y][x]);
    return picture;
}

uint64_t play_out(struct studio studio)
{
    commit_and_wait(studio.panel);
    uint64_t began = icekeys_time_us(studio.panel), next_us = 0;
    int going = 0;
    while ((going = icekeys_media_tick(studio.media, &next_us)) > 0)
        assert_ok(studio.panel, icekeys_sleep_until(studio.panel, next_us));
    assert_drawn(studio, going);
    commit_and_wait(studio.panel);
    return icekeys_time_us(studio.panel) - began;
}

struct ink ink_of(struct picture picture)
{
    struct ink ink = {picture.width, picture.height, 0, 0, 0};
    for (int y = 0; y < picture.height; y++)
        for (int x = 0; x < picture.width; x++)
            if (is_dark_at(picture, x, y))
                ink = (struct ink){IK_MIN(ink.left, x), IK_MIN(ink.top, y),
                                   IK_MAX(ink.right, x + 1), y + 1, ink.count + 1};
    return ink;
}

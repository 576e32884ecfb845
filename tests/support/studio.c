#include "tests/support/studio.h"

icekeys *open_real_time_panel(const char *keys)
{
    return open_panel_with(
        (icekeys_options){.device = "sim:icebreaker", .keys = keys, .sim_real_time = true});
}

struct studio studio_open(const char *keys)
{
    icekeys *panel = open_panel_with(
        (icekeys_options){.device = "sim:icebreaker", .keys = keys, .sim_skip_idle = true});
    return (struct studio){panel, icekeys_media_new(panel)};
}

struct studio studio_open_in_real_time(const char *keys)
{
    icekeys *panel = open_real_time_panel(keys);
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

struct picture show_file(struct studio studio, const char *path, icekeys_picture_options options)
{
    options.size = sizeof options;
    assert_drawn(studio, icekeys_draw_picture(studio.media, (int[]){0}, 1, path, &options));
    return shown_on(studio, 0);
}

struct picture label_with(struct studio studio, const char *text, icekeys_label_options options)
{
    options.size = sizeof options;
    assert_drawn(studio, icekeys_draw_label(studio.media, (int[]){0}, 1, text, &options));
    return shown_on(studio, 0);
}

struct picture label(struct studio studio, const char *text)
{
    return label_with(studio, text, (icekeys_label_options){0});
}

struct picture expected_label(const char *text, icekeys_label_options options)
{
    icekeys *panel = open_real_time_panel("sb6432:1x1");
    struct studio studio = {panel, icekeys_media_new(panel)};
    options.has_margin = true;
    struct picture picture = label_with(studio, text, options);
    studio_close(studio);
    return picture;
}

bool differ(struct picture one, struct picture other)
{
    return memcmp(one.bits, other.bits, one.stride * one.height) != 0;
}

int count_lines(struct picture picture)
{
    int lines = 0;
    for (int y = 0, above = 0; y < picture.height; y++) {
        int here = ink_of(part_of(picture, 0, y, picture.width, 1)).count;
        lines += here && !above;
        above = here;
    }
    return lines;
}

#include "cli/bench/frame_check.h"

#include "console/appearance.h"

#include <stdlib.h>

icekeys_status frame_check_begin(struct frame_check **check, struct console *console)
{
    *check = calloc(1, sizeof **check + (size_t)console->info.keys * sizeof(icekeys_sim_view));
    if (!*check)
        return ik_fail_memory(&console->error);
    (*check)->key_count = console->info.keys;
    (*check)->counts_colors = true;
    for (int key = 0; key < console->info.keys; key++) {
        icekeys_sim_view *view = &(*check)->expected[key];
        view->size = sizeof *view;
        IK_TRY(console_check(console, icekeys_sim_get_view(console->panel, key, view)));
    }
    return ICEKEYS_OK;
}

// A key's pixels as the program sees them, with 1 for dark.
struct upright {
    uint8_t dark[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH];
};

static void expect_picture(icekeys_sim_view *view, const icekeys_key_info *info,
                           const struct upright *picture)
{
    bool changed = false;
    for (int pixel = 0; pixel < info->width * info->height; pixel++) {
        int x = pixel % info->width, y = pixel / info->width;
        uint8_t dark = picture->dark[y][x];
        unturn(info->rotation, view, &x, &y);
        changed |= dark != view->dark[y][x];
        view->dark[y][x] = dark;
    }
    for (int y = 0; y < view->height && changed; y++)
        for (int x = 0; x < view->width; x++)
            view->picture_digest = (view->picture_digest ^ view->dark[y][x]) * 0x100000001b3U;
}

void frame_check_expect(struct frame_check *check, const struct workload *work)
{
    for (int key = 0; key < check->key_count; key++) {
        check->expected[key].color_changes += work->kind == COLORS;
        if (work->kind == COLORS || !work->touched[key])
            continue;
        struct upright picture = {{{0}}};
        for (int y = 0; y < work->keys[key].height; y++)
            for (int x = 0; x < work->keys[key].width; x++)
                picture.dark[y][x] = workload_is_dark(work, key, x, y);
        expect_picture(&check->expected[key], &work->keys[key], &picture);
    }
}

icekeys_status frame_check_expect_staged(struct frame_check *check, const struct workload *work,
                                         struct console *console)
{
    check->counts_colors = false;
    for (int key = 0; key < check->key_count; key++) {
        uint8_t bits[ICEKEYS_MAX_KEY_WIDTH][ICEKEYS_MAX_KEY_WIDTH / 8];
        struct upright picture = {{{0}}};
        IK_TRY(console_check(console,
                             icekeys_get_picture(console->panel, key, bits[0], sizeof bits[0])));
        for (int y = 0; y < work->keys[key].height; y++)
            for (int x = 0; x < work->keys[key].width; x++)
                picture.dark[y][x] = bits[y][x / 8] >> (7 - x % 8) & 1;
        expect_picture(&check->expected[key], &work->keys[key], &picture);
    }
    return ICEKEYS_OK;
}

icekeys_status frame_check_confirm(const struct frame_check *check, struct console *console)
{
    for (int key = 0; key < check->key_count; key++) {
        const icekeys_sim_view *expected = &check->expected[key];
        icekeys_sim_view view = {.size = sizeof view};
        IK_TRY(console_check(console, icekeys_sim_get_view(console->panel, key, &view)));
        if (view.picture_digest != expected->picture_digest ||
            (check->counts_colors && view.color_changes != expected->color_changes))
            return ik_fail(&console->error, ICEKEYS_ERROR_VIOLATION,
                           "key %d did not get every frame: this is a fault in icekeys", key);
    }
    return ICEKEYS_OK;
}

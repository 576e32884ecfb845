#include "cli/bench/frame_check.h"

#include "console/appearance.h"

#include <stdlib.h>

icekeys_status frame_check_begin(struct frame_check **check, struct console *console)
{
    *check = calloc(1, sizeof **check + (size_t)console->info.keys * sizeof(icekeys_sim_view));
    if (!*check)
        return ik_fail_memory(&console->error);
    (*check)->key_count = console->info.keys;
    for (int key = 0; key < console->info.keys; key++) {
        icekeys_sim_view *view = &(*check)->expected[key];
        view->size = sizeof *view;
        IK_TRY(console_check(console, icekeys_sim_get_view(console->panel, key, view)));
    }
    return ICEKEYS_OK;
}

static void expect_picture(icekeys_sim_view *view, const struct workload *work, int key)
{
    const icekeys_key_info *info = &work->keys[key];
    bool changed = false;
    for (int pixel = 0; pixel < info->width * info->height; pixel++) {
        int x = pixel % info->width, y = pixel / info->width;
        uint8_t dark = workload_is_dark(work, key, x, y);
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
        if (work->kind == COLORS)
            check->expected[key].color_changes++;
        else if (work->touched[key])
            expect_picture(&check->expected[key], work, key);
    }
}

icekeys_status frame_check_confirm(const struct frame_check *check, const struct workload *work,
                                   struct console *console)
{
    for (int key = 0; key < check->key_count; key++) {
        const icekeys_sim_view *expected = &check->expected[key];
        icekeys_sim_view view = {.size = sizeof view};
        IK_TRY(console_check(console, icekeys_sim_get_view(console->panel, key, &view)));
        if (view.picture_digest != expected->picture_digest ||
            view.color_changes != expected->color_changes)
            return ik_fail(&console->error, ICEKEYS_ERROR_VIOLATION,
                           "key %d did not get every frame of %s: this is a fault in icekeys", key,
                           WORKLOAD_NAMES[work->kind]);
    }
    return ICEKEYS_OK;
}

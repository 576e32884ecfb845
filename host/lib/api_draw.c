// Staging, committing and waiting.
#include "panel.h"
#include "util.h"

static icekeys_status check_picture(icekeys *panel, const uint8_t *bits, size_t stride,
                                    unsigned width)
{
    if (!bits)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT, "the picture is NULL");
    if (stride < IK_DIVIDE_UP(width, 8))
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "a stride of %zu bytes is too short for %u pixels: it needs %u", stride,
                       width, IK_DIVIDE_UP(width, 8));
    return ICEKEYS_OK;
}

static void stage_area(const struct ik_key *key, const uint8_t *bits, size_t stride,
                       const struct ik_rectangle *area)
{
    struct ik_tile tile;
    ik_tile_cut(&tile, bits, stride, area);
    ik_port_set_picture(key->port, key->index, &tile);
}

static icekeys_status set_picture(icekeys *panel, int number, const uint8_t *bits, size_t stride)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    const struct ik_rectangle whole = {0, 0, keys.first->area.width, keys.first->area.height};
    IK_TRY(check_picture(panel, bits, stride, whole.width));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        stage_area(key, bits, stride, &whole);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_picture(icekeys *panel, int key, const uint8_t *bits, size_t stride)
{
    return IK_CALL(panel, set_picture(panel, key, bits, stride));
}

static icekeys_status set_panel_picture(icekeys *panel, const uint8_t *bits, size_t stride)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, ICEKEYS_ALL_KEYS, &keys));
    IK_TRY(check_picture(panel, bits, stride, panel->width));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        stage_area(key, bits, stride, &key->area);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_panel_picture(icekeys *panel, const uint8_t *bits, size_t stride)
{
    return IK_CALL(panel, set_panel_picture(panel, bits, stride));
}

static icekeys_status set_light(icekeys *panel, int number, const struct ik_light *light)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        ik_port_set_light(key->port, key->index, light);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_color(icekeys *panel, int key, uint8_t red, uint8_t green, uint8_t blue)
{
    const struct ik_light light = {{red, green, blue}};
    return IK_CALL(panel, set_light(panel, key, &light));
}

static bool can_commit(const struct ik_engine *engine, const void *unused)
{
    (void)unused;
    for (unsigned i = 0; i < engine->board_count; i++)
        if (!ik_board_can_commit(engine->boards[i]))
            return false;
    return true;
}

static icekeys_status commit(icekeys *panel)
{
    struct ik_engine *engine = &panel->engine;
    IK_TRY(ik_engine_wait(engine, can_commit, NULL, IK_NEVER, &panel->error));

    for (unsigned i = 0; i < panel->key_count; i++)
        panel->key_pictures +=
            ik_plane_is_changed(&panel->keys[i].port->pictures, panel->keys[i].index);
    bool changed = false;
    for (unsigned i = 0; i < engine->board_count; i++)
        changed |= ik_board_commit(engine->boards[i], panel->commits + 1);
    panel->commits += changed;
    ik_engine_wake(engine);
    return ICEKEYS_OK;
}

icekeys_status icekeys_commit(icekeys *panel)
{
    return IK_CALL(panel, commit(panel));
}

static bool is_shown(const struct ik_engine *engine, const void *commit_number)
{
    return ik_engine_shown(engine, *(const uint64_t *)commit_number) ==
           *(const uint64_t *)commit_number;
}

static icekeys_status wait_shown(icekeys *panel, int timeout_ms)
{
    struct ik_engine *engine = &panel->engine;
    uint64_t last = panel->commits;
    icekeys_status status = ik_engine_wait(engine, is_shown, &last,
                                           ik_engine_deadline(engine, timeout_ms), &panel->error);
    if (status == ICEKEYS_ERROR_TIMEOUT)
        ik_set_error(&panel->error, status, "the keys are still being written after %d ms",
                     timeout_ms);
    return status;
}

icekeys_status icekeys_wait_shown(icekeys *panel, int timeout_ms)
{
    return IK_CALL(panel, wait_shown(panel, timeout_ms));
}

uint64_t icekeys_time_us(icekeys *panel)
{
    if (!ik_enter(panel))
        return 0;
    uint64_t now = ik_engine_now(&panel->engine);
    ik_leave(panel, ICEKEYS_OK);
    return now;
}

icekeys_status icekeys_sleep_until(icekeys *panel, uint64_t time_us)
{
    icekeys_status status =
        IK_CALL(panel, ik_engine_wait(&panel->engine, NULL, NULL, time_us, &panel->error));
    return status == ICEKEYS_ERROR_TIMEOUT ? ICEKEYS_OK : status;
}

// The public calls that stage pictures, commit, and wait.
#include "base/util.h"
#include "generated/protocol.h"
#include "lib/api/call.h"

icekeys_status ik_check_picture(icekeys *panel, const uint8_t *bits, size_t stride, unsigned width)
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
    struct ik_key_bitmap bitmap;
    ik_key_bitmap_cut_turned(&bitmap, bits, stride, area, key->place.rotation);
    ik_port_set_picture(key->port, key->index, &bitmap);
}

static icekeys_status set_picture(icekeys *panel, int number, const uint8_t *bits, size_t stride)
{
    struct ik_key_range keys;
    IK_TRY(ik_find_keys(panel, number, &keys));
    const struct ik_rectangle whole = {0, 0, keys.first->area.width, keys.first->area.height};
    IK_TRY(ik_check_picture(panel, bits, stride, whole.width));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        if (key->area.width != whole.width || key->area.height != whole.height)
            return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                           "the keys differ in size, so one picture cannot suit all: set each");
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
    IK_TRY(ik_check_picture(panel, bits, stride, panel->width));
    for (const struct ik_key *key = keys.first; key < keys.end; key++)
        stage_area(key, bits, stride, &key->area);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_panel_picture(icekeys *panel, const uint8_t *bits, size_t stride)
{
    return IK_CALL(panel, set_panel_picture(panel, bits, stride));
}

icekeys_status ik_know_picture(icekeys *panel, const struct ik_key *key)
{
    if (ik_shadow_bytes(&key->port->pictures, key->index))
        return ICEKEYS_OK;
    struct ik_board *board = panel->engine.boards[key->board];
    uint8_t bytes[IK_PICTURE_BYTES];
    IK_TRY(ik_wait_for_answer(panel, board));
    ik_board_read_picture(board, key->port_number, key->index, bytes);
    IK_TRY(ik_wait_for_answer(panel, board));
    ik_shadow_learn(&key->port->pictures, key->index, bytes);
    return ICEKEYS_OK;
}

static icekeys_status set_region(icekeys *panel, int number, int x, int y, int width, int height,
                                 const uint8_t *bits, size_t stride)
{
    const struct ik_key *key = NULL;
    IK_TRY(ik_find_key(panel, number, &key));
    int key_width = (int)key->area.width, key_height = (int)key->area.height;
    if (x < 0 || y < 0 || width < 1 || height < 1 || width > key_width - x ||
        height > key_height - y)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "the region %dx%d+%d+%d does not lie on the key: it has %dx%d pixels", width,
                       height, x, y, key_width, key_height);
    const struct ik_rectangle area = {(unsigned)x, (unsigned)y, (unsigned)width, (unsigned)height};
    IK_TRY(ik_check_picture(panel, bits, stride, area.width));
    IK_TRY(ik_know_picture(panel, key));

    struct ik_key_bitmap bitmap;
    unsigned rotation = key->place.rotation;
    const struct ik_rectangle on_key =
        ik_turn_back(area, key->area.width, key->area.height, rotation);
    ik_key_bitmap_cut_turned(&bitmap, bits, stride,
                             &(struct ik_rectangle){0, 0, area.width, area.height}, rotation);
    ik_port_set_region(key->port, key->index, &bitmap, &on_key);
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_region(icekeys *panel, int key, int x, int y, int width, int height,
                                  const uint8_t *bits, size_t stride)
{
    return IK_CALL(panel, set_region(panel, key, x, y, width, height, bits, stride));
}

// A commit uses start gates if it spans several boards, and all of them support gates. Among tiles,
// one that changes a single tile does so too, because the head paces each commit from the last.
static bool starts_by_gates(const struct ik_engine *engine)
{
    unsigned involved = 0, with_gates = 0;
    for (unsigned i = 0; i < engine->board_count; i++) {
        bool is_involved = ik_board_has_changes(engine->boards[i]);
        involved += is_involved;
        with_gates += is_involved && ik_session_has(&engine->boards[i]->session, IK_FEATURE_GATE);
    }
    bool is_among_tiles = ik_engine_has_heads(engine) && engine->board_count > 1;
    return (involved > 1 || is_among_tiles) && with_gates == involved;
}

static icekeys_status commit(icekeys *panel, bool resync)
{
    struct ik_engine *engine = &panel->engine;
    engine->in_batch = false;
    IK_TRY(ik_wait_for_room(panel, ICEKEYS_NO_TIMEOUT));
    unsigned lost = 0;
    for (unsigned i = 0; i < engine->board_count; i++)
        lost += engine->boards[i]->lost;
    if (lost == engine->board_count)
        return ik_require_board(panel, engine->boards[0]);

    for (unsigned i = 0; i < panel->key_count && resync; i++)
        ik_port_resync(panel->keys[i].port);
    for (unsigned i = 0; i < panel->key_count; i++)
        panel->key_pictures +=
            ik_shadow_is_changed(&panel->keys[i].port->pictures, panel->keys[i].index);
    bool changed = false, with_gates = starts_by_gates(engine);
    for (unsigned i = 0; i < engine->board_count; i++)
        changed |= ik_board_commit(engine->boards[i], engine->commits + 1, with_gates);
    engine->commits += changed;
    ik_engine_wake(engine);
    return ICEKEYS_OK;
}

icekeys_status icekeys_commit(icekeys *panel)
{
    return IK_CALL(panel, commit(panel, false));
}

static icekeys_status try_commit(icekeys *panel)
{
    // One commit is being shown while the next is uploaded. A third would only stand in a queue.
    enum { MOST_IN_FLIGHT = 2 };
    struct ik_engine *engine = &panel->engine;
    bool has_failed = engine->failure.status != ICEKEYS_OK;
    if (has_failed ||
        (engine->commits - engine->commits_shown < MOST_IN_FLIGHT && ik_has_room(panel)))
        return commit(panel, false);
    engine->in_batch = false;
    return ik_fail(&panel->error, ICEKEYS_ERROR_NOT_READY,
                   "earlier commits are still in flight: commit again later");
}

icekeys_status icekeys_try_commit(icekeys *panel)
{
    return IK_CALL(panel, try_commit(panel));
}

icekeys_status icekeys_wait_for_room(icekeys *panel, int timeout_ms)
{
    return IK_CALL(panel, ik_wait_for_room(panel, timeout_ms));
}

icekeys_status icekeys_resync(icekeys *panel)
{
    return IK_CALL(panel, commit(panel, true));
}

static bool is_shown(const struct ik_engine *engine, const void *commit_number)
{
    return engine->commits_shown >= *(const uint64_t *)commit_number;
}

static icekeys_status wait_shown(icekeys *panel, int timeout_ms)
{
    struct ik_engine *engine = &panel->engine;
    uint64_t last = engine->commits;
    icekeys_status status = ik_engine_wait(engine, is_shown, &last,
                                           ik_engine_deadline(engine, timeout_ms), &panel->error);
    if (status == ICEKEYS_ERROR_TIMEOUT)
        ik_set_error(&panel->error, status, "the keys are still being written after %d ms",
                     timeout_ms);
    for (unsigned i = 0; i < engine->board_count && status == ICEKEYS_OK; i++)
        status = ik_require_board(panel, engine->boards[i]);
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

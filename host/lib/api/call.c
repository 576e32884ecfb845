#include "lib/api/call.h"

#include "base/util.h"

#include <string.h>

struct ik_error *ik_thread_error(void)
{
    static _Thread_local struct ik_error error;
    return &error;
}

// The calling thread's latest call on any panel, if it failed.
static _Thread_local struct {
    const icekeys *panel;
    struct ik_error error;
} failed_call;

const char *icekeys_error(icekeys *panel)
{
    static _Thread_local struct ik_error copy;
    if (panel && panel == failed_call.panel) {
        copy = failed_call.error;
        failed_call.panel = NULL;
    } else if (panel) {
        pthread_mutex_lock(&panel->engine.lock);
        copy = panel->error;
        pthread_mutex_unlock(&panel->engine.lock);
    } else {
        copy = *ik_thread_error();
    }
    return copy.status == ICEKEYS_OK ? "no error" : copy.text;
}

bool ik_enter(icekeys *panel)
{
    if (panel)
        pthread_mutex_lock(&panel->engine.lock);
    else
        ik_set_error(ik_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                     "the panel is NULL: open one first");
    return panel != NULL;
}

icekeys_status ik_leave(icekeys *panel, icekeys_status status)
{
    failed_call.panel = status < 0 && status == panel->error.status ? panel : NULL;
    if (failed_call.panel)
        failed_call.error = panel->error;
    pthread_mutex_unlock(&panel->engine.lock);
    return status;
}

icekeys_status ik_find_board(icekeys *panel, int number, struct ik_board **board)
{
    if (number < 0 || (unsigned)number >= panel->engine.board_count)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no board %d: choose from 0 to %u", number,
                       panel->engine.board_count - 1);
    *board = panel->engine.boards[number];
    return ICEKEYS_OK;
}

icekeys_status ik_find_key(icekeys *panel, int number, const struct ik_key **key)
{
    if (panel->key_count == 0)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "the panel has no keys: name them, as in --keys sb6432:4x4");
    if (number < 0 || (unsigned)number >= panel->key_count)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no key %d: choose from 0 to %u", number, panel->key_count - 1);
    *key = &panel->keys[number];
    return ICEKEYS_OK;
}

icekeys_status ik_find_keys(icekeys *panel, int number, struct ik_key_range *range)
{
    bool all = number == ICEKEYS_ALL_KEYS;
    IK_TRY(ik_find_key(panel, all ? 0 : number, &range->first));
    range->end = range->first + (all ? panel->key_count : 1);
    return ICEKEYS_OK;
}

icekeys_status ik_require_feature(icekeys *panel, const struct ik_key_range *keys,
                                  unsigned features, const char *what)
{
    for (const struct ik_key *key = keys->first; key < keys->end; key++)
        IK_TRY(ik_settings_require(&key->port->settings, features, what, &panel->error));
    return ICEKEYS_OK;
}

icekeys_status ik_require_board(icekeys *panel, const struct ik_board *board)
{
    if (board->lost)
        panel->error = board->loss;
    return board->lost ? board->loss.status : ICEKEYS_OK;
}

static bool has_room(const struct ik_engine *engine, const void *unused)
{
    (void)unused;
    for (unsigned i = 0; i < engine->board_count; i++)
        if (!ik_board_can_commit(engine->boards[i]))
            return false;
    return true;
}

bool ik_has_room(const icekeys *panel)
{
    return has_room(&panel->engine, NULL);
}

icekeys_status ik_wait_for_room(icekeys *panel, int timeout_ms)
{
    struct ik_engine *engine = &panel->engine;
    icekeys_status status = ik_engine_wait(engine, has_room, NULL,
                                           ik_engine_deadline(engine, timeout_ms), &panel->error);
    if (status == ICEKEYS_ERROR_TIMEOUT)
        ik_set_error(&panel->error, status, "a board still has no room for a commit after %d ms",
                     timeout_ms);
    return status;
}

static bool has_answered(const struct ik_engine *engine, const void *argument)
{
    (void)engine;
    const struct ik_board *board = argument;
    return ik_board_can_commit(board) && !ik_records_await_answer(&board->session.records);
}

icekeys_status ik_wait_for_answer(icekeys *panel, const struct ik_board *board)
{
    unsigned losses = board->losses;
    IK_TRY(ik_engine_wait(&panel->engine, has_answered, board, IK_NEVER, &panel->error));
    if (board->losses == losses)
        return ik_require_board(panel, board);
    panel->error = board->loss;
    return board->loss.status;
}

icekeys_status ik_give_struct(icekeys *panel, void *theirs, const void *ours, size_t our_size)
{
    size_t size = theirs ? *(const size_t *)theirs : 0;
    if (size <= sizeof size)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT,
                       "the result has no room: pass a struct whose size member is its sizeof");
    memset(theirs, 0, size);
    memcpy(theirs, ours, IK_MIN(size, our_size));
    *(size_t *)theirs = size;
    return ICEKEYS_OK;
}

// The public calls for events and the state of the switches.
#include "lib/api/call.h"

static bool has_event(const struct ik_engine *engine, const void *unused)
{
    (void)unused;
    return engine->events.count > 0;
}

// Events that came before a failure are still handed out.
static icekeys_status take_event(icekeys *panel, icekeys_event *event, int timeout_ms)
{
    struct ik_engine *engine = &panel->engine;
    if (!event)
        return ik_fail(&panel->error, ICEKEYS_ERROR_ARGUMENT, "there is nowhere to put the event");
    icekeys_status status = ik_engine_wait(engine, has_event, NULL,
                                           ik_engine_deadline(engine, timeout_ms), &panel->error);
    if (!has_event(engine, NULL))
        return status;
    *event = ik_events_take(&engine->events);
    ik_engine_wake(engine);
    return ICEKEYS_OK;
}

int icekeys_next_event(icekeys *panel, icekeys_event *event, int timeout_ms)
{
    icekeys_status status = IK_CALL(panel, take_event(panel, event, timeout_ms));
    if (status == ICEKEYS_ERROR_TIMEOUT)
        return 0;
    return status == ICEKEYS_OK ? 1 : status;
}

static icekeys_status get_state(icekeys *panel, int number, bool *down)
{
    const struct ik_key *key = NULL;
    IK_TRY(ik_find_key(panel, number, &key));
    *down = panel->engine.events.switches[number].down;
    return ICEKEYS_OK;
}

int icekeys_is_down(icekeys *panel, int key)
{
    bool down = false;
    icekeys_status status = IK_CALL(panel, get_state(panel, key, &down));
    return status == ICEKEYS_OK ? down : status;
}

static icekeys_status set_standby(icekeys *panel, bool on)
{
    for (unsigned i = 0; i < panel->engine.board_count; i++)
        panel->engine.boards[i]->session.is_on_standby = on;
    return ICEKEYS_OK;
}

icekeys_status icekeys_set_standby(icekeys *panel, bool on)
{
    return IK_CALL(panel, set_standby(panel, on));
}

static icekeys_status get_descriptor(icekeys *panel, int *descriptor)
{
    IK_TRY(ik_events_open_descriptor(&panel->engine.events, &panel->error));
    ik_engine_wake(&panel->engine);
    *descriptor = panel->engine.events.descriptor;
    return ICEKEYS_OK;
}

int icekeys_event_fd(icekeys *panel)
{
    int descriptor = -1;
    icekeys_status status = IK_CALL(panel, get_descriptor(panel, &descriptor));
    return status == ICEKEYS_OK ? descriptor : status;
}

#include "fronts/osc/osc.h"

#include "console/log.h"
#include "fronts/osc/painter.h"
#include "fronts/osc/receiver.h"
#include "fronts/osc/sender.h"

#include <stdlib.h>

struct osc_front {
    struct front front;
    struct osc_choices choices;
    struct osc_complaints complaints;
    struct osc_receiver receiver;
    struct osc_sender sender;

    // These exist only while the front end is attached.
    struct osc_keys keys;
    struct osc_scene scene;
    struct osc_painter painter;
    bool *is_down; // For each key, whether its press has been sent and its release has not.
};

icekeys_status osc_new(struct osc_front **osc, const struct osc_choices *choices,
                       struct ik_error *error)
{
    struct osc_front *new = *osc = calloc(1, sizeof **osc);
    if (!new)
        return ik_fail_memory(error);
    new->choices = *choices;
    new->receiver.socket = -1;
    new->receiver.keys = &new->keys;
    new->receiver.scene = &new->scene;
    new->receiver.complaints = new->sender.complaints = &new->complaints;
    if (choices->destinations)
        IK_TRY(osc_sender_open(&new->sender, choices->destinations, error));
    if (choices->listens)
        IK_TRY(osc_receiver_open(&new->receiver, choices->address, choices->folder, error));
    return ICEKEYS_OK;
}

void osc_free(struct osc_front *osc)
{
    if (!osc)
        return;
    osc_receiver_close(&osc->receiver);
    osc_sender_close(&osc->sender);
    free(osc);
}

static icekeys_status serve(struct front *front, struct wait *wait)
{
    struct osc_front *osc = (struct osc_front *)front;
    osc_complaints_serve(&osc->complaints, wait);
    if (!osc->choices.listens)
        return ICEKEYS_OK;
    bool is_whole = osc_receiver_serve(&osc->receiver, wait);
    return osc_painter_serve(&osc->painter, is_whole ? &osc->scene : NULL, wait);
}

// A release is sent only after its press, because it may start a cue of its own.
static void report(struct osc_front *osc, int key, bool is_down)
{
    if (osc->is_down[key] != is_down)
        osc_sender_report(&osc->sender, key, &osc->keys.of[key].in_file, is_down);
    osc->is_down[key] = is_down;
}

static void on_event(struct front *front, const icekeys_event *event)
{
    struct osc_front *osc = (struct osc_front *)front;
    if (osc->sender.count > 0 && share_passes_on(&osc->keys.share, event))
        report(osc, event->key, event->type == ICEKEYS_EVENT_DOWN);
}

static icekeys_status begin(struct osc_front *osc, struct console *console)
{
    const struct osc_choices *choices = &osc->choices;
    IK_TRY(osc_keys_init(&osc->keys, console, choices->keys, choices->panel_path));
    IK_TRY(osc_scene_init(&osc->scene, console->info.keys, &console->error));
    IK_TRY(osc_painter_init(&osc->painter, &osc->keys, &osc->complaints));
    osc->is_down = calloc((size_t)console->info.keys, sizeof osc->is_down[0]);
    if (!osc->is_down)
        return ik_fail_memory(&console->error);
    if (!choices->is_alone || !choices->panel_path)
        return ICEKEYS_OK;
    IK_TRY(console_check_media(
        console, icekeys_apply_panel_file(console->media, choices->panel_path, true)));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

static void end(struct osc_front *osc)
{
    osc_painter_release(&osc->painter);
    osc_scene_release(&osc->scene);
    osc_keys_release(&osc->keys);
    free(osc->is_down);
    osc->is_down = NULL;
}

icekeys_status osc_attach(struct osc_front *osc, struct console *console)
{
    icekeys_status status = begin(osc, console);
    if (status != ICEKEYS_OK) {
        end(osc);
        return status;
    }
    osc->front = (struct front){.serve = serve, .on_event = on_event};
    console_add_front(console, &osc->front);
    for (size_t i = 0; i < osc->sender.count; i++)
        log_line("OSC sends presses to %s", osc->sender.destinations[i].address.name);
    if (osc->choices.listens)
        log_line("OSC listens on %s", osc->receiver.address.name);
    return ICEKEYS_OK;
}

void osc_detach(struct osc_front *osc)
{
    console_remove_front(osc->keys.share.console, &osc->front);
    FOR_EACH_KEY_OF (&osc->keys.share, key)
        report(osc, key, false);
    osc_complaints_log_counts(&osc->complaints);
    end(osc);
}

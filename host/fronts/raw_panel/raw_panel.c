#include "fronts/raw_panel/raw_panel.h"

#include "base/util.h"
#include "console/log.h"
#include "fronts/common/listener.h"
#include "fronts/raw_panel/components.h"
#include "fronts/raw_panel/identity.h"
#include "fronts/raw_panel/peer.h"

#include <string.h>
#include <unistd.h>

enum { MOST_PEERS = 64, LONGEST_SHUTDOWN_US = 1000000 };

static const struct protocol RAW_PANEL = {SOCK_STREAM, 9923, "Raw Panel",
                                          "draw on the keys and hear their presses"};

struct raw_panel {
    struct front front;
    struct raw_panel_choices choices;
    struct address address;
    int listener;
    struct components components;
    struct peer *peers[MOST_PEERS];
    size_t peer_count;
    int32_t sleep_after_ms;
    bool is_asleep;
};

icekeys_status raw_panel_new(struct raw_panel **panel, const struct raw_panel_choices *choices,
                             struct ik_error *error)
{
    struct raw_panel *new = *panel = malloc(sizeof **panel);
    if (!new)
        return ik_fail_memory(error);
    *new = (struct raw_panel){.choices = *choices, .listener = -1};
    return listen_at(&new->listener, &new->address, choices->address, &RAW_PANEL, error);
}

void raw_panel_free(struct raw_panel *panel)
{
    if (panel && panel->listener >= 0)
        close(panel->listener);
    free(panel);
}

static icekeys_status take_part(struct raw_panel *panel, struct peer *peer,
                                const struct request *request)
{
    enum parts_outcome outcome = parts_add(&peer->picture, request);
    if (outcome == PART_REFUSED)
        outbox_add(&peer->outbox, "nack");
    if (outcome != PICTURE_COMPLETE)
        return ICEKEYS_OK;
    icekeys_status status = components_take_picture(&panel->components, &peer->picture);
    parts_clear(&peer->picture);
    return status;
}

static icekeys_status take_sleep(struct raw_panel *panel, struct peer *peer,
                                 const struct request *request)
{
    struct console *console = panel->components.share.console;
    if (request->type == REQUEST_WAKE)
        return console_check_media(console, icekeys_set_asleep(console->media, false));
    if (request->type == REQUEST_SLEEP_TIMER) {
        IK_TRY(
            console_check_media(console, icekeys_set_sleep(console->media, request->number, -1)));
        panel->sleep_after_ms = request->number;
    }
    outbox_add(&peer->outbox, "_sleepTimer=%d", panel->sleep_after_ms);
    return ICEKEYS_OK;
}

static icekeys_status take_line(struct raw_panel *panel, struct peer *peer)
{
    const struct share *share = &panel->components.share;
    struct line_reader *reader = &peer->reader;
    // A truncated line is refused, because it could parse as a different request.
    bool is_sound =
        reader->is_whole && !reader->is_too_long && strlen(reader->line) == reader->length;
    const struct request request =
        is_sound ? request_parse(reader->line) : (struct request){.type = REQUEST_UNKNOWN};
    switch (request.type) {
    case REQUEST_NOTHING:
        break;
    case REQUEST_UNKNOWN:
        outbox_add(&peer->outbox, "nack");
        break;
    case REQUEST_HTTP:
        peer->fault = "it speaks HTTP";
        break;
    case REQUEST_PING:
        outbox_add(&peer->outbox, "ack");
        break;
    case REQUEST_LIST:
        send_identity(&peer->outbox, share);
        outbox_add(&peer->outbox, "_isSleeping=%d", panel->is_asleep);
        break;
    case REQUEST_MAP:
        send_map(&peer->outbox, share);
        break;
    case REQUEST_TOPOLOGY:
        send_topology(&peer->outbox, share);
        break;
    case REQUEST_HEARTBEAT:
        peer_set_heartbeat(peer, request.number);
        break;
    case REQUEST_SLEEP_TIMER:
    case REQUEST_ASK_SLEEP_TIMER:
    case REQUEST_WAKE:
        return take_sleep(panel, peer, &request);
    case REQUEST_MONO_PICTURE:
    case REQUEST_GREY_PICTURE:
    case REQUEST_RGB_PICTURE:
        return take_part(panel, peer, &request);
    default:
        return components_take(&panel->components, &request);
    }
    return ICEKEYS_OK;
}

static void admit(struct raw_panel *panel, struct wait *wait)
{
    int connection = accept_next(panel->listener, wait);
    if (connection < 0)
        return;
    if (panel->peer_count == MOST_PEERS) {
        log_warning("a Raw Panel client is turned away: there are %d already", MOST_PEERS);
        hang_up(connection);
        return;
    }
    struct peer *peer = peer_new(connection, panel->components.share.console->info.keys);
    if (peer)
        panel->peers[panel->peer_count++] = peer;
}

static void update_peers(struct raw_panel *panel, struct wait *wait)
{
    for (size_t i = panel->peer_count; i-- > 0;) {
        struct peer *peer = panel->peers[i];
        if (peer_update(peer, wait, !batch_is_waiting(&panel->components.batch)))
            continue;
        if (peer->fault)
            log_warning("a Raw Panel client is dropped: %s", peer->fault);
        peer_free(peer);
        panel->peers[i] = panel->peers[--panel->peer_count];
    }
}

// A line that fails gets "nack". It must not stop the server for the other clients.
static icekeys_status serve(struct front *front, struct wait *wait)
{
    struct raw_panel *panel = (struct raw_panel *)front;
    admit(panel, wait);
    // Requests wait while a page is being drawn. A steady flow could keep it from ever being ready.
    const struct batch *batch = &panel->components.batch;
    for (size_t i = 0; i < panel->peer_count && !batch_is_waiting(batch); i++) {
        struct peer *peer = panel->peers[i];
        for (uint64_t end = ik_monotonic_us() + TURN_US;
             ik_monotonic_us() < end && peer_receive(peer);)
            if (take_line(panel, peer) != ICEKEYS_OK)
                outbox_add(&peer->outbox, "nack");
    }
    IK_TRY(components_serve(&panel->components, wait));
    update_peers(panel, wait);
    return ICEKEYS_OK;
}

static void on_event(struct front *front, const icekeys_event *event)
{
    struct raw_panel *panel = (struct raw_panel *)front;
    bool is_down = event->type == ICEKEYS_EVENT_DOWN,
         falls_asleep = event->type == ICEKEYS_EVENT_SLEEP;
    bool moves = share_passes_on(&panel->components.share, event);
    bool is_of_sleep = falls_asleep || event->type == ICEKEYS_EVENT_WAKE;
    panel->is_asleep = is_of_sleep ? falls_asleep : panel->is_asleep;
    for (size_t i = 0; i < panel->peer_count; i++) {
        if (moves)
            peer_queue_press(panel->peers[i], event->key, is_down);
        if (is_of_sleep)
            outbox_add(&panel->peers[i]->outbox, "_isSleeping=%d", falls_asleep);
    }
}

static icekeys_status begin(struct raw_panel *panel, struct console *console)
{
    IK_TRY(components_init(&panel->components, console, panel->choices.keys));
    if (!panel->choices.begins_clear)
        return ICEKEYS_OK;
    IK_TRY(components_take(&panel->components, &(struct request){.type = REQUEST_CLEAR}));
    return components_show(&panel->components);
}

icekeys_status raw_panel_attach(struct raw_panel *panel, struct console *console)
{
    icekeys_status status = begin(panel, console);
    if (status != ICEKEYS_OK) {
        components_release(&panel->components);
        return status;
    }
    panel->sleep_after_ms = 0;
    panel->is_asleep = false;
    panel->front = (struct front){.serve = serve, .on_event = on_event};
    console_add_front(console, &panel->front);
    log_line("a Raw Panel listens on %s", panel->address.name);
    return ICEKEYS_OK;
}

static void release_held_keys(struct raw_panel *panel)
{
    FOR_EACH_KEY_OF (&panel->components.share, key)
        on_event(&panel->front, &(icekeys_event){ICEKEYS_EVENT_UP, .key = key});
    uint64_t end = ik_monotonic_us() + LONGEST_SHUTDOWN_US;
    for (bool has_queued = true; has_queued && ik_monotonic_us() < end; poll(NULL, 0, 1)) {
        update_peers(panel, &(struct wait){.count = 0});
        has_queued = false;
        for (size_t i = 0; i < panel->peer_count; i++)
            has_queued |= panel->peers[i]->queued > 0;
    }
    for (size_t i = 0; i < panel->peer_count; i++)
        peer_flush_presses(panel->peers[i]);
}

icekeys_status raw_panel_detach(struct raw_panel *panel, icekeys_status status)
{
    console_remove_front(panel->components.share.console, &panel->front);
    release_held_keys(panel);
    while (panel->peer_count > 0)
        peer_free(panel->peers[--panel->peer_count]);
    if (status == ICEKEYS_OK)
        status = components_show(&panel->components);
    components_release(&panel->components);
    return status;
}

#include "fronts/companion/satellite.h"

#include "base/util.h"
#include "console/log.h"
#include "fronts/companion/manifest.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

// Registration needs a time limit, because the server does not answer a surface whose ID is in use.
enum { ADDED_WITHIN_US = 5000000 };
enum { API_WITH_LOCK = 8, API_WITH_MANIFEST = 9 };

static void send_key_press(void *context, int key, bool down)
{
    struct satellite *satellite = context;
    outbox_add(&satellite->server.outbox, "KEY-PRESS DEVICEID=%s %s=%d PRESSED=%s", satellite->id,
               satellite->by_manifest ? "CONTROLID" : "KEY",
               satellite->by_manifest ? key : surface_place_of(satellite->surface, key),
               down ? "true" : "false");
}

void satellite_begin(struct satellite *satellite)
{
    satellite->presses->send = send_key_press;
    satellite->presses->context = satellite;
    server_connect(&satellite->server, satellite->address);
}

// Presses made while offline are dropped: they must not cut to a camera seconds late.
void satellite_on_event(struct satellite *satellite, const icekeys_event *event)
{
    bool is_down = event->type == ICEKEYS_EVENT_DOWN;
    if (!satellite->is_added || !share_passes_on(&satellite->surface->share, event))
        return;
    int digit = surface_on_event(satellite->surface, event);
    if (digit >= 0)
        outbox_add(&satellite->server.outbox, "PINCODE-KEY DEVICEID=%s KEY=%d", satellite->id,
                   digit);
    presses_set_key(satellite->presses, event->key, is_down);
}

static void add_device(struct satellite *satellite, const char *version)
{
    const struct share *share = &satellite->surface->share;
    const icekeys_info *info = &share->console->info;
    struct server *server = &satellite->server;
    char *rest = NULL;
    long major = strtol(version ? version : "", &rest, 10),
         minor = *rest == '.' ? strtol(rest + 1, NULL, 10) : 0;
    minor = major > 1 ? LONG_MAX : minor;
    const char *lock = keypad_is_possible(share) ? " PINCODE_LOCK=FULL" : " PINCODE_LOCK=PARTIAL";
    lock = minor >= API_WITH_LOCK ? lock : "";
    satellite->by_manifest = minor >= API_WITH_MANIFEST;
    if (!satellite->by_manifest) {
        outbox_add(&server->outbox,
                   "ADD-DEVICE DEVICEID=%s PRODUCT_NAME=icekeys%s KEYS_TOTAL=%d KEYS_PER_ROW=%d "
                   "BITMAPS=%d COLORS=true TEXT=true",
                   satellite->id, lock, info->columns * info->rows, info->columns, SQUARE_BITMAP);
        return;
    }
    char *manifest = manifest_of(share, satellite->surface->prefers_bitmaps);
    if (manifest)
        outbox_add(&server->outbox,
                   "ADD-DEVICE DEVICEID=%s PRODUCT_NAME=icekeys%s LAYOUT_MANIFEST=%s",
                   satellite->id, lock, manifest);
    else
        (void)ik_fail_memory(&server->trouble);
    free(manifest);
}

static void take_add_reply(struct satellite *satellite, const struct message *message)
{
    const char *cause = message_field(message, "MESSAGE");
    if (!message_field(message, "OK")) {
        ik_set_error(&satellite->server.trouble, ICEKEYS_ERROR_LINK, "it refused %s: %s",
                     satellite->id, cause ? cause : "no cause given");
        return;
    }
    satellite->is_added = true;
    log_line("connected to Companion at %s as %s", satellite->address->name, satellite->id);
    surface_enter(satellite->surface, SURFACE_IN_USE);
}

static void take_key_state(struct satellite *satellite, const struct message *message)
{
    struct surface *surface = satellite->surface;
    int key = satellite->by_manifest
                  ? (int)message_number(message, "CONTROLID", INT_MAX)
                  : surface_key_at(surface, message_number(message, "KEY", INT_MAX));
    if (!share_has(&surface->share, key))
        return;
    presses_on_state(satellite->presses, key, message_field(message, "LOCATION"),
                     message_number(message, "PRESSED", 1) != 0);
    surface_take_state(surface, key, message);
}

static void take_when_added(struct satellite *satellite, const struct message *message)
{
    struct surface *surface = satellite->surface;
    const char *command = message->command;
    bool is_locked = surface->mode == SURFACE_LOCKED;
    long lock = message_number(message, "LOCKED", 1);
    if (strcmp(command, "KEY-STATE") == 0 && !is_locked) {
        take_key_state(satellite, message);
    } else if (strcmp(command, "KEY-PRESS") == 0) {
        presses_on_acknowledgement(satellite->presses);
    } else if (strcmp(command, "LOCKED-STATE") == 0 && lock >= 0) {
        if (lock || is_locked)
            presses_on_lock(satellite->presses, lock);
        surface_take_lock(surface, message);
    } else if (strcmp(command, "KEYS-CLEAR") == 0 && !is_locked) {
        surface_enter(surface, SURFACE_IN_USE);
    } else if (strcmp(command, "ADD-DEVICE") == 0 && message_field(message, "ERROR")) {
        // When a second surface registers with our ID, Companion sends the error to us instead.
        log_warning("another surface has tried to be %s: give one of them an --id", satellite->id);
    }
}

static void take(struct satellite *satellite, const struct message *message)
{
    long percent = message_number(message, "VALUE", 100);
    if (strcmp(message->command, "BRIGHTNESS") == 0 && percent >= 0)
        surface_take_brightness(satellite->surface, (int)percent);
    else if (satellite->is_added)
        take_when_added(satellite, message);
    else if (strcmp(message->command, "BEGIN") == 0)
        add_device(satellite, message_field(message, "ApiVersion"));
    else if (strcmp(message->command, "ADD-DEVICE") == 0)
        take_add_reply(satellite, message);
}

bool satellite_serve(struct satellite *satellite, struct wait *wait)
{
    struct server *server = &satellite->server;
    struct message message;
    // Messages wait while a page is being drawn. A steady flow could keep it from ever being ready.
    bool reads = !batch_is_waiting(&satellite->surface->batch);
    for (uint64_t end = ik_monotonic_us() + TURN_US;
         reads && ik_monotonic_us() < end && server_receive(server, &message);)
        take(satellite, &message);
    if (!satellite->is_added && server_is_good(server) && server->connected_us &&
        has_come(server->connected_us + ADDED_WITHIN_US, wait))
        ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK,
                     "it has not accepted %s: is that ID in use?", satellite->id);
    server_update(server, wait, reads);
    return server_is_good(server);
}

void satellite_end(struct satellite *satellite)
{
    if (satellite->is_added && server_is_good(&satellite->server)) {
        presses_release_held(satellite->presses);
        outbox_add(&satellite->server.outbox, "REMOVE-DEVICE DEVICEID=%s\nQUIT", satellite->id);
    }
    server_disconnect(&satellite->server);
    presses_on_disconnect(satellite->presses);
}

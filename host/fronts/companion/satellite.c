#include "fronts/companion/satellite.h"

#include "base/util.h"
#include "console/log.h"
#include "console/signals.h"
#include "fronts/companion/manifest.h"
#include "fronts/companion/surface.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

// A page arrives as a burst of lines. It is committed after a pause, or when it has taken long.
enum { SLICE_MS = 2, PAUSE_MS = 10, LONGEST_BURST_MS = 150 };
// The server says nothing to a surface whose ID is taken.
enum { ADDED_WITHIN_MS = 5000 };
enum { API_WITH_LOCK = 8, API_WITH_MANIFEST = 9 };

static void tell_key(void *context, int key, bool down)
{
    struct satellite *satellite = context;
    server_send(&satellite->server, "KEY-PRESS DEVICEID=%s %s=%d PRESSED=%s", satellite->id,
                satellite->by_manifest ? "CONTROLID" : "KEY",
                satellite->by_manifest ? key : surface_place_of(satellite->console, key),
                down ? "true" : "false");
}

icekeys_status satellite_prepare(struct satellite *satellite)
{
    satellite->presses.send = tell_key;
    satellite->presses.context = satellite;
    return presses_prepare(&satellite->presses, satellite->console->info.keys)
               ? ICEKEYS_OK
               : ik_fail_memory(&satellite->console->error);
}

static void pass_on(struct satellite *satellite, int key, bool down)
{
    int digit = satellite->locked && down ? surface_digit_of(satellite->console, key) : -1;
    if (digit >= 0)
        server_send(&satellite->server, "PINCODE-KEY DEVICEID=%s KEY=%d", satellite->id, digit);
    presses_move(&satellite->presses, key, down);
}

icekeys_status satellite_follow_keys(struct satellite *satellite, uint64_t for_us)
{
    struct console *console = satellite->console;
    IK_TRY(console_sleep_until(console, icekeys_time_us(console->panel) + for_us));
    icekeys_event event;
    int result = 0;
    while ((result = icekeys_next_event(console->panel, &event, 0)) > 0) {
        if (satellite->added &&
            (event.type == ICEKEYS_EVENT_DOWN || event.type == ICEKEYS_EVENT_UP))
            pass_on(satellite, event.key, event.type == ICEKEYS_EVENT_DOWN);
        if (event.type == ICEKEYS_EVENT_BOARD_LOST || event.type == ICEKEYS_EVENT_BOARD_BACK)
            log_line("board %d is %s", event.board,
                     event.type == ICEKEYS_EVENT_BOARD_LOST ? "lost" : "back");
    }
    return console_check(console, (icekeys_status)result);
}

static icekeys_status add_device(struct satellite *satellite, const char *version)
{
    struct console *console = satellite->console;
    char *rest = NULL;
    long major = strtol(version ? version : "", &rest, 10),
         minor = *rest == '.' ? strtol(rest + 1, NULL, 10) : 0;
    minor = major > 1 ? LONG_MAX : minor;
    const char *lock = surface_has_digits(console) ? " PINCODE_LOCK=FULL" : " PINCODE_LOCK=PARTIAL";
    lock = minor >= API_WITH_LOCK ? lock : "";
    satellite->by_manifest = minor >= API_WITH_MANIFEST;
    if (!satellite->by_manifest) {
        server_send(&satellite->server,
                    "ADD-DEVICE DEVICEID=%s PRODUCT_NAME=icekeys%s KEYS_TOTAL=%d KEYS_PER_ROW=%d "
                    "BITMAPS=%d COLORS=true TEXT=true",
                    satellite->id, lock, console->info.columns * console->info.rows,
                    console->info.columns, satellite->bitmaps ? SQUARE_BITMAP : 0);
        return ICEKEYS_OK;
    }
    char *manifest = manifest_of(console, satellite->bitmaps);
    if (!manifest)
        return ik_fail_memory(&console->error);
    server_send(&satellite->server,
                "ADD-DEVICE DEVICEID=%s PRODUCT_NAME=icekeys%s LAYOUT_MANIFEST=%s", satellite->id,
                lock, manifest);
    free(manifest);
    return ICEKEYS_OK;
}

static icekeys_status note_staged(struct satellite *satellite, icekeys_status status)
{
    satellite->last_staged_ms = wall_clock_ms();
    if (!satellite->first_staged_ms)
        satellite->first_staged_ms = satellite->last_staged_ms;
    return status;
}

// Presses from before now are stale: they must not cut to a camera seconds late.
static icekeys_status take_verdict(struct satellite *satellite, const struct message *message)
{
    const char *cause = message_field(message, "MESSAGE");
    if (!message_field(message, "OK")) {
        ik_set_error(&satellite->server.trouble, ICEKEYS_ERROR_LINK, "it refused %s: %s",
                     satellite->id, cause ? cause : "no cause given");
        return ICEKEYS_OK;
    }
    IK_TRY(satellite_follow_keys(satellite, 0));
    satellite->added = true;
    log_line("connected to Companion at %s:%s as %s", satellite->server.host,
             satellite->server.port, satellite->id);
    return note_staged(satellite, surface_clear(satellite->console));
}

static icekeys_status take_key_state(struct satellite *satellite, const struct message *message)
{
    struct console *console = satellite->console;
    int key = satellite->by_manifest
                  ? (int)message_number(message, "CONTROLID", console->info.keys - 1)
                  : surface_key_at(console, message_number(message, "KEY", INT_MAX));
    if (key < 0 || satellite->locked)
        return ICEKEYS_OK;
    presses_note_state(&satellite->presses, key, message_field(message, "LOCATION"),
                       message_number(message, "PRESSED", 1) != 0);
    return note_staged(satellite, satellite->bitmaps ? surface_draw_bitmap(console, key, message,
                                                                           !satellite->by_manifest)
                                                     : surface_draw_text(console, key, message));
}

static icekeys_status take_lock(struct satellite *satellite, const struct message *message)
{
    long locked = message_number(message, "LOCKED", 1);
    if (locked < 0 || (!locked && !satellite->locked))
        return ICEKEYS_OK;
    satellite->locked = locked;
    presses_note_lock(&satellite->presses, locked);
    if (locked)
        return note_staged(satellite,
                           surface_show_lock(satellite->console,
                                             message_number(message, "CHARACTER_COUNT", INT_MAX)));
    return note_staged(satellite, surface_clear(satellite->console));
}

static icekeys_status take(struct satellite *satellite, const struct message *message)
{
    struct console *console = satellite->console;
    const char *command = message->command;
    if (strcmp(command, "BEGIN") == 0 && !satellite->added)
        return add_device(satellite, message_field(message, "ApiVersion"));
    if (strcmp(command, "ADD-DEVICE") == 0 && !satellite->added)
        return take_verdict(satellite, message);
    if (strcmp(command, "KEY-STATE") == 0)
        return take_key_state(satellite, message);
    if (strcmp(command, "KEY-PRESS") == 0)
        presses_note_acknowledgement(&satellite->presses);
    if (strcmp(command, "LOCKED-STATE") == 0)
        return take_lock(satellite, message);
    if (strcmp(command, "KEYS-CLEAR") == 0 && !satellite->locked)
        return note_staged(satellite, surface_clear(console));
    long percent = message_number(message, "VALUE", 100);
    if (strcmp(command, "BRIGHTNESS") == 0 && percent >= 0)
        return note_staged(satellite, console_check(console, icekeys_set_brightness(console->panel,
                                                                                    (int)percent)));
    // A second surface with our ID gets no answer: its error comes to us.
    if (strcmp(command, "ADD-DEVICE") == 0 && message_field(message, "ERROR"))
        log_warning("another surface has tried to be %s: give one of them an --id", satellite->id);
    return ICEKEYS_OK;
}

static icekeys_status commit_if_due(struct satellite *satellite, bool idle)
{
    uint64_t now = wall_clock_ms();
    bool paused = idle && now - satellite->last_staged_ms >= PAUSE_MS;
    if (!satellite->first_staged_ms ||
        (!paused && now - satellite->first_staged_ms < LONGEST_BURST_MS))
        return ICEKEYS_OK;
    satellite->first_staged_ms = 0;
    return console_commit_if_ok(satellite->console, ICEKEYS_OK);
}

static icekeys_status converse(struct satellite *satellite)
{
    struct server *server = &satellite->server;
    uint64_t began_ms = wall_clock_ms();
    while (server_is_good(server) && !was_interrupted()) {
        struct message message;
        if (server_receive(server, &message, SLICE_MS))
            IK_TRY(take(satellite, &message));
        bool idle = server->reader.end == 0;
        IK_TRY(commit_if_due(satellite, idle));
        // Simulated time passes only when it is asked to.
        IK_TRY(satellite_follow_keys(
            satellite, idle && satellite->console->info.simulated ? SLICE_MS * 1000 : 0));
        if (!satellite->added && server_is_good(server) &&
            wall_clock_ms() - began_ms > ADDED_WITHIN_MS)
            ik_set_error(&server->trouble, ICEKEYS_ERROR_LINK,
                         "it has not accepted %s: is that ID in use?", satellite->id);
    }
    return ICEKEYS_OK;
}

icekeys_status satellite_visit(struct satellite *satellite)
{
    struct server *server = &satellite->server;
    satellite->added = satellite->locked = false;
    server_connect(server);
    icekeys_status status = converse(satellite);
    if (satellite->added && server_is_good(server)) {
        presses_release_held(&satellite->presses);
        server_send(server, "REMOVE-DEVICE DEVICEID=%s\nQUIT", satellite->id);
    }
    server_disconnect(server);
    presses_note_cut(&satellite->presses);
    return status;
}

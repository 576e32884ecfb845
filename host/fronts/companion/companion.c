#include "fronts/companion/companion.h"

#include "base/util.h"
#include "console/log.h"
#include "fronts/companion/satellite.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DEFAULT_PORT = 16622, MOST_SERVERS = 8 };
enum { FIRST_RETRY_US = 250000, LONGEST_RETRY_US = 8000000 };

struct known_server {
    struct address address;
    struct presses presses;
    struct ik_error last_trouble;
};

struct companion_front {
    struct front front;
    struct companion_choices choices;
    char id[80];
    struct known_server servers[MOST_SERVERS];
    size_t server_count, current;

    struct surface surface;
    struct satellite satellite;
    bool is_active;
    size_t failures; // Consecutive failed attempts.
    uint64_t retry_us, next_attempt_us;
};

static icekeys_status add_server(struct companion_front *companion, const char *text, size_t length,
                                 struct ik_error *error)
{
    if (companion->server_count == MOST_SERVERS)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "too many servers: give at most %d",
                       MOST_SERVERS);
    size_t blanks = strspn(text, " ");
    char one[2 * sizeof(struct address)];
    snprintf(one, sizeof one, "%.*s", (int)(length - blanks), text + blanks);
    return address_parse(&companion->servers[companion->server_count++].address, one, DEFAULT_PORT,
                         1, error);
}

icekeys_status companion_new(struct companion_front **companion,
                             const struct companion_choices *choices, struct ik_error *error)
{
    *companion = calloc(1, sizeof **companion);
    if (!*companion)
        return ik_fail_memory(error);
    (*companion)->choices = *choices;
    for (const char *text = choices->servers;; text += strcspn(text, ",") + 1) {
        IK_TRY(add_server(*companion, text, strcspn(text, ","), error));
        if (!strchr(text, ','))
            return ICEKEYS_OK;
    }
}

void companion_free(struct companion_front *companion)
{
    for (size_t i = 0; companion && i < companion->server_count; i++)
        presses_free(&companion->servers[i].presses);
    free(companion);
}

static void begin_attempt(struct companion_front *companion)
{
    struct known_server *server = &companion->servers[companion->current];
    companion->satellite = (struct satellite){&companion->surface, companion->id, &server->address,
                                              &server->presses, .is_added = false};
    satellite_begin(&companion->satellite);
    companion->is_active = true;
}

// The next server is tried at once. There is a delay only after all of them have failed.
static void move_on(struct companion_front *companion)
{
    struct satellite *satellite = &companion->satellite;
    struct known_server *server = &companion->servers[companion->current];
    satellite_end(satellite);
    companion->is_active = false;
    if (satellite->is_added) {
        surface_enter(&companion->surface, SURFACE_OFFLINE);
        // Two addresses may lead to the same server, so all entries get the pending releases.
        for (size_t i = 0; i < companion->server_count; i++)
            if (i != companion->current)
                presses_inherit(&companion->servers[i].presses, &server->presses);
        companion->retry_us = FIRST_RETRY_US;
        companion->failures = 0;
        server->last_trouble.text[0] = '\0';
    }
    char what[sizeof server->address.name + 32];
    snprintf(what, sizeof what, "waiting for Companion at %s", server->address.name);
    log_if_new(&server->last_trouble, what, &satellite->server.trouble);

    companion->current = (companion->current + 1) % companion->server_count;
    companion->next_attempt_us = ik_monotonic_us();
    if (++companion->failures % companion->server_count == 0) {
        companion->next_attempt_us += companion->retry_us;
        companion->retry_us = IK_MIN(2 * companion->retry_us, (uint64_t)LONGEST_RETRY_US);
    }
}

static icekeys_status serve(struct front *front, struct wait *wait)
{
    struct companion_front *companion = (struct companion_front *)front;
    if (!companion->is_active && has_come(companion->next_attempt_us, wait))
        begin_attempt(companion);
    if (companion->is_active && !satellite_serve(&companion->satellite, wait)) {
        move_on(companion);
        wait_at_most(wait, 0);
    }
    bool was_drawing = batch_is_waiting(&companion->surface.batch);
    IK_TRY(surface_serve(&companion->surface, wait));
    if (was_drawing && !batch_is_waiting(&companion->surface.batch))
        wait_at_most(wait, 0);
    return ICEKEYS_OK;
}

static void on_event(struct front *front, const icekeys_event *event)
{
    struct companion_front *companion = (struct companion_front *)front;
    if (companion->is_active)
        satellite_on_event(&companion->satellite, event);
}

static void choose_id(struct companion_front *companion, struct console *console)
{
    const char *given = companion->choices.id;
    snprintf(companion->id, sizeof companion->id, "icekeys:%s",
             given ? given : console_board_info(console, 0).device);
    make_plain_name(strchr(companion->id, ':') + 1);
}

icekeys_status companion_attach(struct companion_front *companion, struct console *console)
{
    for (size_t i = 0; i < companion->server_count; i++)
        if (!presses_prepare(&companion->servers[i].presses, console->info.keys))
            return ik_fail_memory(&console->error);
    icekeys_status status = surface_init(&companion->surface, console, companion->choices.keys,
                                         companion->choices.prefers_bitmaps);
    if (status == ICEKEYS_OK)
        status = surface_show(&companion->surface);
    if (status != ICEKEYS_OK) {
        surface_release(&companion->surface);
        return status;
    }
    choose_id(companion, console);
    companion->retry_us = FIRST_RETRY_US;
    companion->front = (struct front){.serve = serve, .on_event = on_event};
    console_add_front(console, &companion->front);
    return ICEKEYS_OK;
}

icekeys_status companion_detach(struct companion_front *companion, icekeys_status status)
{
    console_remove_front(companion->surface.share.console, &companion->front);
    if (companion->is_active)
        satellite_end(&companion->satellite);
    companion->is_active = false;
    if (!companion->choices.keeps_last_page)
        surface_enter(&companion->surface, SURFACE_OFFLINE);
    if (status == ICEKEYS_OK)
        status = surface_show(&companion->surface);
    surface_release(&companion->surface);
    return status;
}

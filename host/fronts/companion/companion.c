#include "fronts/companion/companion.h"

#include "base/util.h"
#include "console/log.h"
#include "console/signals.h"
#include "fronts/companion/surface.h"

#include <ctype.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FIRST_RETRY_MS = 250, LONGEST_RETRY_MS = 8000, IDLE_SLICE_MS = 20 };

static void choose_id(struct satellite *satellite, const char *given)
{
    icekeys_board_info board = console_board_info(satellite->console, 0);
    snprintf(satellite->id, sizeof satellite->id, "icekeys:%s", given ? given : board.device);
    for (char *letter = strchr(satellite->id, ':') + 1; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && !strchr("._", *letter))
            *letter = '-';
}

static icekeys_status show_offline(struct console *console)
{
    IK_TRY(surface_show_offline(console));
    return console_commit_if_ok(console, ICEKEYS_OK);
}

static icekeys_status keep_visiting(struct satellite *satellite)
{
    struct ik_error last = {0};
    char what[sizeof satellite->server.host + 64];
    snprintf(what, sizeof what, "waiting for Companion at %s:%s", satellite->server.host,
             satellite->server.port);
    IK_TRY(show_offline(satellite->console));
    for (uint64_t retry_ms = FIRST_RETRY_MS; !was_interrupted();
         retry_ms = IK_MIN(2 * retry_ms, LONGEST_RETRY_MS)) {
        IK_TRY(satellite_visit(satellite));
        if (was_interrupted() && satellite->keeps_last_page)
            return console_commit_if_ok(satellite->console, ICEKEYS_OK);
        IK_TRY(show_offline(satellite->console));
        if (satellite->added) {
            retry_ms = FIRST_RETRY_MS;
            last.text[0] = '\0';
        }
        satellite->added = false;
        if (!was_interrupted())
            log_if_new(&last, what, &satellite->server.trouble);
        for (uint64_t end = wall_clock_ms() + retry_ms; !was_interrupted() && wall_clock_ms() < end;
             poll(NULL, 0, IDLE_SLICE_MS))
            IK_TRY(satellite_follow_keys(satellite, 1000));
    }
    return ICEKEYS_OK;
}

icekeys_status companion_run(struct satellite *satellite, const char *id)
{
    IK_TRY(satellite_prepare(satellite));
    choose_id(satellite, id);
    return keep_visiting(satellite);
}

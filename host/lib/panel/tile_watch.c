// The measure of time here is the head's answers to queries, which are at least a millisecond
// apart. A query follows the tile's packets through USB and the head, so a late host or a busy bus
// can never make a tile seem dead.
#include "lib/panel/tile_watch.h"

#include "base/util.h"
#include "lib/link/sender.h"

// The first query that is answered may have left before the tile's packet, and the answer to the
// second may overtake the tile's.
enum { ANSWERS_A_RETRY = 3, MOST_RETRIES = 3 };
// This many recoveries within the time mean a bad ribbon, unless USB has shown damage too.
enum { MOST_RECOVERIES = 5, RECOVERIES_WITHIN_US = 1000000 };

icekeys_status ik_blame_tile(const struct ik_tile *tile, const char *trouble,
                             struct ik_error *error)
{
    return ik_fail(error, ICEKEYS_ERROR_LINK, "the tile on ribbon %u of head %s %s", tile->ribbon,
                   tile->usb.name, trouble);
}

static void note_progress(struct ik_tile_watch *watch, const struct ik_tile *tile,
                          const struct ik_session *session)
{
    watch->answers = tile->head->answers;
    watch->acknowledged = session->stream.acknowledged;
    watch->retries = 0;
}

static void restart_count(struct ik_tile_watch *watch, const struct ik_tile *tile,
                          const struct ik_session *session, uint64_t now)
{
    watch->counted_from = now;
    watch->recoveries = session->recoveries;
    watch->usb_faults = tile->head->usb_faults;
}

void ik_tile_watch_begin(struct ik_tile_watch *watch, const struct ik_tile *tile,
                         const struct ik_session *session, uint64_t now)
{
    note_progress(watch, tile, session);
    restart_count(watch, tile, session, now);
}

static bool owes_an_answer(const struct ik_session *session)
{
    return session->state != IK_RUNNING || session->unanswered_since != IK_NEVER ||
           session->stream.acknowledged != session->sent;
}

icekeys_status ik_watch_tile(struct ik_tile_watch *watch, struct ik_tile *tile,
                             struct ik_session *session, uint64_t now, struct ik_error *error)
{
    struct ik_head *head = tile->head;
    if (!(head->running >> tile->ribbon & 1))
        return ik_blame_tile(tile, "is not running: check its ribbon and its power", error);

    if (watch->usb_faults != head->usb_faults)
        watch->retries = 0;
    if (watch->usb_faults != head->usb_faults || now >= watch->counted_from + RECOVERIES_WITHIN_US)
        restart_count(watch, tile, session, now);
    if (session->recoveries >= watch->recoveries + MOST_RECOVERIES)
        return ik_blame_tile(
            tile, "gets damaged data: reseat or shorten that ribbon, or set ribbon=12M", error);

    if (!owes_an_answer(session) || session->stream.acknowledged != watch->acknowledged)
        note_progress(watch, tile, session);
    if (tile->unsent_length > 0)
        watch->answers = head->answers;
    uint64_t wanted_us =
        owes_an_answer(session) ? IK_SHORTEST_QUERY_US : ik_session_poll_interval_us(session, now);
    head->query_interval_us = IK_MIN(head->query_interval_us, wanted_us);
    if (head->answers < watch->answers + ANSWERS_A_RETRY)
        return ICEKEYS_OK;
    if (watch->retries++ == MOST_RETRIES)
        return ik_blame_tile(tile, "does not answer: check its ribbon and its power", error);
    watch->answers = head->answers;
    ik_session_resynchronise(session, now);
    return ICEKEYS_OK;
}

#include "fronts/raw_panel/peer.h"

#include "base/util.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>

enum { LONGEST_REQUEST = 256 << 10, SPARE_MOVEMENTS = 1024 };
enum { SHORTEST_HEARTBEAT_MS = 200, ANSWER_WITHIN_US = 2000000 };
// Sofie recognises a press only at the start of the data that it reads, so each press needs a
// silence before it.
enum { SILENCE_US = 20000 };

// SKAARHOJ's Go clients open with this probe, a ping in the protocol's binary encoding. They choose
// ASCII if the first thing that they receive is RDY, and binary if it is a press.
static const char PROBE[] = {2, 0, 0, 0, 8, 1};
enum { PROBE_WITHIN_US = 500000 };

struct peer *peer_new(int connection, int key_count)
{
    struct peer *peer = malloc(sizeof *peer);
    if (!peer) {
        hang_up(connection);
        return NULL;
    }
    *peer = (struct peer){.reader = {connection, .longest = LONGEST_REQUEST},
                          .outbox = {.descriptor = connection},
                          .awaits_probe_until_us = ik_monotonic_us() + PROBE_WITHIN_US,
                          .room = 2 * (size_t)key_count + SPARE_MOVEMENTS};
    peer->queue = calloc(peer->room, sizeof peer->queue[0]);
    peer->is_held = calloc((size_t)key_count, sizeof peer->is_held[0]);
    if (!peer->queue || !peer->is_held) {
        peer_free(peer);
        return NULL;
    }
    // TCP keep-alive frees the place of a client whose machine has died, even if it set no
    // heartbeat.
    static const int settings[][3] = {{IPPROTO_TCP, TCP_NODELAY, 1},
                                      {SOL_SOCKET, SO_KEEPALIVE, 1},
                                      {IPPROTO_TCP, TCP_KEEPIDLE, 30},
                                      {IPPROTO_TCP, TCP_KEEPINTVL, 5}};
    for (size_t i = 0; i < IK_COUNT(settings); i++)
        setsockopt(connection, settings[i][0], settings[i][1], &settings[i][2], sizeof(int));
    return peer;
}

void peer_free(struct peer *peer)
{
    hang_up(peer->reader.descriptor);
    line_reader_release(&peer->reader);
    outbox_release(&peer->outbox);
    parts_clear(&peer->picture);
    free(peer->queue);
    free(peer->is_held);
    free(peer);
}

static bool may_be_read(const struct peer *peer)
{
    return !peer->fault &&
           (!outbox_is_backed_up(&peer->outbox) || outbox_has_no_reader(&peer->outbox));
}

// The probe has no newline, so this looks at the first line while it is still unfinished.
static void answer_probe(struct peer *peer)
{
    struct line_reader *reader = &peer->reader;
    bool matches =
        !reader->line || memcmp(reader->line, PROBE, IK_MIN(reader->length, sizeof PROBE)) == 0;
    if (matches && reader->length < sizeof PROBE && !reader->complete && !reader->ended)
        return;
    if (matches && reader->line && reader->length >= sizeof PROBE) {
        reader->length -= sizeof PROBE;
        memmove(reader->line, reader->line + sizeof PROBE, reader->length + 1);
        // A notice of sleep that was held back would come first. The client learns that from
        // "list".
        if (peer->awaits_probe_until_us)
            peer->outbox.length = 0;
        outbox_add(&peer->outbox, "RDY");
    }
    peer->has_spoken = true;
    peer->awaits_probe_until_us = 0;
}

bool peer_receive(struct peer *peer)
{
    bool has_line = may_be_read(peer) && read_line(&peer->reader, 0);
    if (!peer->has_spoken)
        answer_probe(peer);
    if (has_line)
        peer->waiting_us = 0;
    return has_line;
}

void peer_set_heartbeat(struct peer *peer, int32_t milliseconds)
{
    milliseconds = milliseconds > SHORTEST_HEARTBEAT_MS ? milliseconds : 0;
    peer->heartbeat_us = UINT64_C(1000) * (uint64_t)milliseconds;
    peer->pinged_us = ik_monotonic_us();
    outbox_add(&peer->outbox, "_heartBeatTimer=%d", milliseconds);
}

// A client gets no release for a key that was already down when it connected.
void peer_queue_press(struct peer *peer, int key, bool is_down)
{
    if (peer->is_held[key] == is_down)
        return;
    if (peer->queued == peer->room) {
        peer->fault = "it has stopped reading";
        return;
    }
    peer->is_held[key] = is_down;
    peer->queue[peer->queued++] = (struct movement){key, is_down};
}

static void keep_heartbeat(struct peer *peer, struct wait *wait)
{
    if (peer->heartbeat_us && has_come(peer->pinged_us + peer->heartbeat_us, wait)) {
        peer->pinged_us = ik_monotonic_us();
        peer->waiting_us = peer->waiting_us ? peer->waiting_us : peer->pinged_us;
        outbox_add(&peer->outbox, "ping");
    }
    if (peer->waiting_us && has_come(peer->waiting_us + ANSWER_WITHIN_US, wait))
        peer->fault = "it has not answered the heartbeat";
}

static void send_next_movement(struct peer *peer)
{
    outbox_add(&peer->outbox, "HWC#%d=%s", peer->queue[0].key + 1,
               peer->queue[0].is_down ? "Down" : "Up");
    memmove(peer->queue, peer->queue + 1, --peer->queued * sizeof peer->queue[0]);
}

void peer_flush_presses(struct peer *peer)
{
    while (peer->queued > 0)
        send_next_movement(peer);
    outbox_flush(&peer->outbox, NULL);
}

// A reply restarts the silence only once for each press, so that a client that keeps sending
// requests still gets its presses.
static void send_what_is_due(struct peer *peer, struct wait *wait)
{
    struct outbox *outbox = &peer->outbox;
    bool restarts = outbox->length > 0 && (peer->queued == 0 || !peer->has_waited_for_reply);
    if (restarts) {
        peer->has_waited_for_reply = peer->queued > 0;
    } else if (peer->queued > 0 && !outbox_is_backed_up(outbox) &&
               has_come(peer->silent_since_us + SILENCE_US, wait)) {
        send_next_movement(peer);
        peer->has_waited_for_reply = false;
        restarts = true;
    }
    outbox_flush(outbox, wait);
    if (!restarts)
        return;
    // The silence counts from after the write, since this thread can be held up before it.
    peer->silent_since_us = ik_monotonic_us();
    if (peer->queued > 0)
        wait_at_most(wait, SILENCE_US);
}

bool peer_update(struct peer *peer, struct wait *wait, bool reads)
{
    keep_heartbeat(peer, wait);
    if (has_come(peer->awaits_probe_until_us, wait)) {
        peer->awaits_probe_until_us = 0;
        send_what_is_due(peer, wait);
    }
    if (reads && may_be_read(peer))
        wait_for_lines(wait, &peer->reader);
    if (peer->outbox.failure && !outbox_has_no_reader(&peer->outbox))
        peer->fault = "it has stopped reading";
    bool has_left = peer->reader.ended && (peer->outbox.length == 0 || peer->outbox.failure);
    return !has_left && !peer->fault;
}

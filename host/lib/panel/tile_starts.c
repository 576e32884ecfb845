// A tile starts a commit at the latest of three events: it has carried out the upload, its keys
// have had the commit before, and a poll has opened its start gate. The tiles start together only
// if the poll is the last on each of them. So each tile's stream stops after a commit until that
// commit is released, and a barrier in the head holds the polls back until the other two events are
// over on every tile. The host works both out, because asking the tiles would take a round trip in
// each frame. If it is wrong, as after damage, that tile shows the frame late, and still whole.
#include "lib/panel/tile_starts.h"

#include "base/util.h"

// A transfer takes TRANSFER_OVERHEAD_NS longer than its bytes need on the wire, and a tile's clock
// may be slower than the host's by one part in CLOCK_TOLERANCE. If we allowed less, a busy tile
// would fall further behind with each frame.
enum { TRANSFER_OVERHEAD_NS = 6000, CLOCK_TOLERANCE = 2000 };
// A tile that still edits for up to this long is not waited for.
enum { TOLERATED_EDITING_NS = 100000 };

static uint64_t transfer_ns(const struct ik_commit *commit)
{
    return commit->wire_ns + commit->wire_ns / CLOCK_TOLERANCE + TRANSFER_OVERHEAD_NS;
}

// A tile edits while the upload arrives, but a few bytes of commands can cause much work.
static uint64_t settling_ns(const struct ik_commit *commit)
{
    uint64_t covered_ns = commit->link_ns + TOLERATED_EDITING_NS;
    return commit->editing_ns - IK_MIN(commit->editing_ns, covered_ns);
}

static bool has_been_sent(const struct ik_board *board, const struct ik_commit *commit)
{
    const struct ik_session *session = &board->session;
    return session->state == IK_RUNNING && session->sent >= commit->end_offset &&
           session->gates_opened == session->gates_to_open && board->tile->unsent_length == 0;
}

// Without a gate, the tile starts by itself once the commit has arrived.
static void start_at_once(struct ik_board *board, const struct ik_commit *commit, uint64_t now)
{
    uint64_t arrival_ns = IK_MAX(board->tile->ribbon_free_ns, 1000 * now) + commit->link_ns;
    board->keys_idle_ns = IK_MAX(board->keys_idle_ns, arrival_ns) + transfer_ns(commit);
}

uint64_t ik_start_tiles(struct ik_scheduler *scheduler, struct ik_board *const *boards,
                        unsigned board_count, uint64_t number, uint64_t now)
{
    // When each head's ribbons will have sent the commit, or 0 if it has no part in it.
    uint64_t drained_ns[IK_MAX_CHIPS] = {0};
    uint64_t ready_ns = 0, idle_ns = 0, longest_ns = 0;
    for (unsigned i = 0; i < board_count; i++) {
        struct ik_board *board = boards[i];
        const struct ik_commit *commit = ik_board_find_commit(board, number);
        if (commit && !commit->has_gate)
            start_at_once(board, commit, now);
        if (!commit || !commit->has_gate)
            continue;
        if (!has_been_sent(board, commit) || !ik_scheduler_can_add_barrier(scheduler, board->chip))
            return IK_NEVER;
        uint64_t sent_ns = IK_MAX(1000 * now + 1, board->tile->ribbon_free_ns);
        drained_ns[board->chip] = IK_MAX(drained_ns[board->chip], sent_ns);
        ready_ns = IK_MAX(ready_ns, sent_ns + settling_ns(commit));
        idle_ns = IK_MAX(idle_ns, board->keys_idle_ns);
        longest_ns = IK_MAX(longest_ns, transfer_ns(commit));
    }
    uint64_t at_ns = IK_MAX(ready_ns, idle_ns);
    if (at_ns > 1000 * now + ik_barrier_lead_ns(scheduler))
        return IK_DIVIDE_UP(at_ns - ik_barrier_lead_ns(scheduler), 1000);

    for (unsigned head = 0; head < scheduler->head_count; head++)
        if (drained_ns[head] > 0)
            ik_scheduler_add_barrier(
                scheduler, head,
                (struct ik_barrier){at_ns, idle_ns, ready_ns - drained_ns[head], longest_ns});
    for (unsigned i = 0; i < board_count; i++) {
        const struct ik_commit *commit = ik_board_find_commit(boards[i], number);
        if (commit && commit->has_gate)
            boards[i]->keys_idle_ns = at_ns + transfer_ns(commit);
    }
    return 0;
}

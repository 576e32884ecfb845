// A tile starts a commit at the latest of three events: it has carried out the upload, its keys
// have had the commit before, and a poll has opened its start gate. The tiles start together only
// if the poll is the last on each of them. So each tile's stream stops after a commit until that
// commit is released, and a barrier in the head holds the polls back until the other two events are
// over on every tile. The host works both out, because asking the tiles would take a round trip in
// each frame. If it is wrong, as after damage, that tile shows the frame late, and still whole.
#include "lib/panel/tile_starts.h"

#include "base/util.h"

// A transfer takes this much longer than its program, and a tile's clock may be this much slower
// than the host's, as one part in so many. Were it less, a busy tile would fall further behind its
// gates with each frame.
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
    struct ik_barrier barrier = {0};
    unsigned heads = 0;
    for (unsigned i = 0; i < board_count; i++) {
        struct ik_board *board = boards[i];
        const struct ik_commit *commit = ik_board_find_commit(board, number);
        if (commit && !commit->has_gate)
            start_at_once(board, commit, now);
        if (!commit || !commit->has_gate)
            continue;
        if (!has_been_sent(board, commit) || !ik_scheduler_can_add_barrier(scheduler, board->chip))
            return IK_NEVER;
        heads |= 1U << board->chip;
        barrier.at_ns = IK_MAX(barrier.at_ns, ik_scheduler_free_ns(scheduler, board->chip, now));
        barrier.at_ns = IK_MAX(barrier.at_ns, board->tile->ribbon_free_ns);
        barrier.not_before_ns = IK_MAX(barrier.not_before_ns, board->keys_idle_ns);
        barrier.settling_ns = IK_MAX(barrier.settling_ns, settling_ns(commit));
    }
    barrier.at_ns = IK_MAX(barrier.at_ns + barrier.settling_ns, barrier.not_before_ns);
    if (barrier.at_ns > 1000 * now + IK_BARRIER_LEAD_NS)
        return IK_DIVIDE_UP(barrier.at_ns - IK_BARRIER_LEAD_NS, 1000);

    for (unsigned head = 0; head < scheduler->head_count; head++)
        if (heads >> head & 1)
            ik_scheduler_add_barrier(scheduler, head, barrier);
    for (unsigned i = 0; i < board_count && heads; i++) {
        const struct ik_commit *commit = ik_board_find_commit(boards[i], number);
        if (commit)
            boards[i]->keys_idle_ns = barrier.at_ns + transfer_ns(commit);
    }
    return 0;
}

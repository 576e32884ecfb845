// The forecast lets the host send beyond its credit. A board on SPI cannot make the host wait, and
// it can empty its FIFO in less time than a report of the new room takes to cross USB. A host that
// waited for those reports would leave the link idle. But the cost of every command is known (see
// stream.h), so the host can calculate when there will be room.
//
// These must always hold:
// - Times are nanoseconds of the SPI clock: the bytes clocked out on the first lane, at that lane's
//   rate. This measures time at the board, whatever the delay of USB. When the clock stops, the
//   board works on, so it can only be further ahead than predicted.
// - Every prediction is an upper bound, and what has no bound is IK_UNKNOWN_TIME. A prediction that
//   is too early makes the board reject a packet, which costs a recovery but no data.
// - Pieces are in stream order, with first <= unsent <= next. Only pieces that have been sent take
//   part in a prediction.
// - A piece is retired only after the board has reported consuming it. If the ring fills up, no
//   piece is added until the next restart, so a prediction never skips over missing work.
#include "lib/link/forecast.h"

#include "base/util.h"

#include <stdlib.h>

// An upper bound on the bytes that have left the board's FIFO but have not been executed yet.
enum { IN_THE_DECODER = 16 };

bool ik_forecast_reserve(struct ik_forecast *forecast, size_t pieces)
{
    free(forecast->pieces);
    forecast->pieces = calloc(pieces, sizeof forecast->pieces[0]);
    forecast->size = pieces;
    forecast->slot_clocks = 3; // Every slot leaves the buffer editor a third of the clocks.
    forecast->free_clocks = 1;
    forecast->first = forecast->unsent = forecast->next = 0;
    return forecast->pieces != NULL;
}

void ik_forecast_release(struct ik_forecast *forecast)
{
    free(forecast->pieces);
    forecast->pieces = NULL;
}

void ik_forecast_restart(struct ik_forecast *forecast, uint64_t offset, uint64_t port_ns)
{
    forecast->first = forecast->unsent = forecast->next;
    forecast->progress = (struct ik_progress){0, port_ns};
    forecast->passed = offset;
    forecast->overrun = false;
}

static struct ik_piece *piece_at(const struct ik_forecast *forecast, uint64_t number)
{
    return &forecast->pieces[number % forecast->size];
}

void ik_forecast_add(struct ik_forecast *forecast, struct ik_piece piece)
{
    forecast->overrun |= !forecast->pieces || forecast->next - forecast->first == forecast->size;
    if (!forecast->overrun)
        *piece_at(forecast, forecast->next++) = piece;
}

void ik_forecast_sent(struct ik_forecast *forecast, uint64_t offset, uint64_t by_ns)
{
    while (forecast->unsent > forecast->first &&
           piece_at(forecast, forecast->unsent - 1)->end > offset)
        forecast->unsent--;
    while (forecast->unsent < forecast->next && piece_at(forecast, forecast->unsent)->end <= offset)
        piece_at(forecast, forecast->unsent++)->arrives_ns = by_ns;
}

void ik_forecast_gate_opens(struct ik_forecast *forecast, uint64_t by_ns)
{
    for (uint64_t number = forecast->first; number < forecast->next; number++) {
        struct ik_piece *piece = piece_at(forecast, number);
        if (piece->stop == IK_AWAITS_GATE && piece->stop_ns == IK_UNKNOWN_TIME) {
            piece->stop_ns = by_ns;
            return;
        }
    }
}

// When the board finishes a piece's own work, which goes more slowly while the port is busy.
static uint64_t end_of_work(const struct ik_forecast *forecast, struct ik_progress before,
                            const struct ik_piece *piece)
{
    uint64_t start = IK_MAX(before.decoder_ns, piece->arrives_ns);
    if (start >= before.port_ns)
        return start + piece->work_ns;
    uint64_t slowed = (uint64_t)piece->work_ns * forecast->slot_clocks / forecast->free_clocks;
    if (start + slowed <= before.port_ns)
        return start + slowed;
    return before.port_ns +
           (start + slowed - before.port_ns) * forecast->free_clocks / forecast->slot_clocks;
}

// The board's progress after a piece and its stop. The decoder is known to be done by `latest_ns`.
static struct ik_progress after(const struct ik_forecast *forecast, struct ik_progress progress,
                                const struct ik_piece *piece, uint64_t latest_ns)
{
    uint64_t done = end_of_work(forecast, progress, piece);
    bool awaits_port = piece->stop == IK_AWAITS_PORT || piece->stop == IK_STARTS_PORT;
    if (awaits_port)
        done = IK_MAX(done, progress.port_ns);
    else if (piece->stop != IK_NO_STOP)
        done = IK_MAX(done, piece->stop_ns);

    progress.decoder_ns = IK_MIN(done, latest_ns);
    if (awaits_port)
        progress.port_ns = progress.decoder_ns + piece->stop_ns;
    return progress;
}

void ik_forecast_consumed(struct ik_forecast *forecast, uint64_t offset, uint64_t by_ns)
{
    for (; forecast->first < forecast->unsent; forecast->first++) {
        const struct ik_piece *piece = piece_at(forecast, forecast->first);
        if (piece->end + IN_THE_DECODER > offset)
            break;
        forecast->progress = after(forecast, forecast->progress, piece, by_ns);
        forecast->passed = piece->end;
    }
}

uint64_t ik_forecast_when(const struct ik_forecast *forecast, uint64_t offset)
{
    struct ik_progress progress = forecast->progress;
    uint64_t reached = forecast->passed;
    for (uint64_t number = forecast->first; reached < offset; number++) {
        if (number == forecast->unsent)
            return IK_UNKNOWN_TIME;
        progress = after(forecast, progress, piece_at(forecast, number), IK_UNKNOWN_TIME);
        reached = piece_at(forecast, number)->end;
    }
    return progress.decoder_ns;
}

uint64_t ik_forecast_ready(const struct ik_forecast *forecast, uint64_t gate)
{
    struct ik_progress progress = forecast->progress;
    for (uint64_t number = forecast->first; number < forecast->unsent; number++) {
        const struct ik_piece *piece = piece_at(forecast, number);
        if (piece->end == gate && piece->stop == IK_AWAITS_GATE)
            return IK_MAX(end_of_work(forecast, progress, piece), progress.port_ns);
        progress = after(forecast, progress, piece, IK_UNKNOWN_TIME);
    }
    return IK_UNKNOWN_TIME;
}

#include "lib/link/forecast.h"

#include "base/util.h"

#include <stdlib.h>

// More than the decoder holds of bytes that have left the FIFO, but have yet to be carried out.
enum { IN_THE_DECODER = 16 };

bool ik_forecast_reserve(struct ik_forecast *forecast, size_t pieces)
{
    free(forecast->pieces);
    forecast->pieces = calloc(pieces, sizeof forecast->pieces[0]);
    forecast->size = pieces;
    forecast->slot_clocks = 3; // No host leaves edits less than a third.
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

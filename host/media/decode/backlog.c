#include "media/decode/backlog.h"

#include "base/util.h"

enum { LEVEL_WINDOW_US = 200000, WINDOW_US = 500000 };
// A writer that is this many times faster than playback is converting a film.
enum { FILM_SPEED = 5 };

static void begin_window(struct ik_backlog *backlog, struct ik_backlog_sample sample)
{
    backlog->window_start = sample;
    backlog->least = INT64_MAX;
}

bool ik_backlog_is_growing(struct ik_backlog *backlog, struct ik_backlog_sample sample)
{
    if (backlog->state == IK_NO_SAMPLE_YET) {
        backlog->state = IK_FINDING_LEVEL;
        begin_window(backlog, sample);
    }
    const struct ik_backlog_sample start = backlog->window_start;
    int64_t waiting = sample.arrived - sample.consumed;
    if (backlog->state == IK_FINDING_LEVEL) {
        backlog->level = IK_MAX(backlog->level, waiting);
        if (sample.time_us - start.time_us >= LEVEL_WINDOW_US) {
            backlog->state = IK_WATCHING;
            begin_window(backlog, sample);
        }
        if (sample.is_pipe_full)
            backlog->state = IK_DECIDED;
        return false;
    }

    backlog->least = IK_MIN(backlog->least, waiting);
    if (backlog->state == IK_DECIDED || sample.time_us - start.time_us < WINDOW_US)
        return false;
    int64_t consumed = sample.consumed - start.consumed;
    bool is_film = sample.arrived - start.arrived > FILM_SPEED * consumed;
    // Throughout this window, the writer was ahead of its first level by half a window's bytes.
    bool has_grown = !is_film && backlog->least > backlog->level + consumed / 2;
    if (is_film || has_grown)
        backlog->state = IK_DECIDED;
    begin_window(backlog, sample);
    return has_grown;
}

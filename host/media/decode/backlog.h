// Tells when the writer of a pipe gets further and further ahead of the frames that are shown.
//
// That is the mark of a live source. A film is ahead too, but it fills the pipe at once and is then
// held back. A live source begins level with us, and gains slowly.
#ifndef IK_MEDIA_DECODE_BACKLOG_H
#define IK_MEDIA_DECODE_BACKLOG_H

#include <stdbool.h>
#include <stdint.h>

// Counts of bytes since the input was opened.
struct ik_backlog_sample {
    uint64_t time_us;
    int64_t arrived, consumed;
    bool is_pipe_full;
};

// Starts zeroed.
struct ik_backlog {
    enum { IK_NO_SAMPLE_YET, IK_FINDING_LEVEL, IK_WATCHING, IK_DECIDED } state;
    struct ik_backlog_sample window_start;
    int64_t level; // The largest backlog just after the first frame.
    int64_t least; // The smallest backlog in the current window.
};

// Call this for each frame. It returns true at most once.
bool ik_backlog_is_growing(struct ik_backlog *backlog, struct ik_backlog_sample sample);

#endif

// The definition of icekeys_media, and the helpers with which its public calls check arguments and
// report errors.
#ifndef IK_MEDIA_PLAY_CONTEXT_H
#define IK_MEDIA_PLAY_CONTEXT_H

#include "icekeys_media.h"
#include "media/play/key_timers.h"
#include "media/play/renderer.h"

struct ik_track;

struct icekeys_media {
    icekeys *panel;
    icekeys_info info;
    struct ik_error error;
    struct ik_warnings warnings;
    struct ik_fonts fonts;
    struct ik_cache *cache;
    struct ik_track *tracks;
    struct ik_key_timers timers;
    bool is_in_batch, never_stalls;
    uint64_t frames_shown, frames_dropped, frames_damaged;
    uint64_t commits_requested, commits_sent, failed_tag, warned_tag; // As in icekeys_media_stats.

    // From icekeys_media_use_workers(). The pools stay NULL in simulated time.
    int ready; // An eventfd, or -1.
    struct ik_pool *drawing_pool, *frame_pool;
    icekeys_request *request; // The one whose attempt is the open batch, or NULL.
};

struct ik_error *ik_media_thread_error(void);
struct ik_warnings *ik_media_thread_warnings(void);

// Returns the renderer for the thread that calls the media.
struct ik_renderer ik_media_renderer(icekeys_media *media);

// Commits what is staged. If that would block and `may_wait` is false, the commit is owed instead.
icekeys_status ik_media_commit(icekeys_media *media, bool may_wait);

static inline bool ik_media_owes_commit(const icekeys_media *media)
{
    return media->commits_sent < media->commits_requested;
}

// Returns the status of a libicekeys call, and copies the text of an error into `media`.
icekeys_status ik_media_check(icekeys_media *media, icekeys_status status);

// Every public call starts here. It refuses a NULL `media` or `subject`, clears the warnings, and
// copies the caller's options, which may be an older and shorter struct, into `our_options`.
icekeys_status ik_media_begin(icekeys_media *media, const void *subject, void *our_options,
                              size_t our_size, const void *their_options);

#endif

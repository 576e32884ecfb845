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
    uint64_t frames_shown, frames_dropped;
};

struct ik_error *ik_media_thread_error(void);
struct ik_warnings *ik_media_thread_warnings(void);

// Returns the renderer for the thread that calls the media.
struct ik_renderer ik_media_renderer(icekeys_media *media);

// Returns the status of a libicekeys call, and copies the text of an error into `media`.
icekeys_status ik_media_check(icekeys_media *media, icekeys_status status);

// Every public call starts here. It refuses a NULL `media` or `subject`, clears the warnings, and
// copies the caller's options, which may be an older and shorter struct, into `our_options`.
icekeys_status ik_media_begin(icekeys_media *media, const void *subject, void *our_options,
                              size_t our_size, const void *their_options);

#endif

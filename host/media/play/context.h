// What stands behind an icekeys_media, and how its calls begin and fail.
#ifndef IK_MEDIA_PLAY_CONTEXT_H
#define IK_MEDIA_PLAY_CONTEXT_H

#include "base/warnings.h"
#include "icekeys_media.h"
#include "media/decode/input.h"
#include "media/play/key_timers.h"
#include "media/text/fonts.h"

struct ik_track;

struct icekeys_media {
    icekeys *panel;
    icekeys_info info;
    struct ik_error error;
    struct ik_warnings warnings;
    struct ik_fonts fonts;
    struct ik_track *tracks;
    struct ik_key_timers timers;
    bool is_in_batch, never_stalls;
    uint64_t frames_shown, frames_dropped;
};

struct ik_error *ik_media_thread_error(void);
struct ik_warnings *ik_media_thread_warnings(void);

// For reading a pipe, of a clip that `plays` or of a picture.
enum ik_patience ik_patience_of(const icekeys_media *media, bool plays);

void ik_warn_of_blank(icekeys_media *media, const char *name);

// Passes on the status of a libicekeys call, with its text.
icekeys_status ik_media_check(icekeys_media *media, icekeys_status status);

// Begins a public call: checks the arguments that all have, and copies the caller's version
// of an options struct into ours.
icekeys_status ik_media_begin(icekeys_media *media, const void *subject, void *our_options,
                              size_t our_size, const void *their_options);

#endif

// What rendering needs, and where it reports. Each thread that renders has a renderer of its own,
// because fonts cannot be shared between threads.
#ifndef IK_MEDIA_PLAY_RENDERER_H
#define IK_MEDIA_PLAY_RENDERER_H

#include "base/warnings.h"
#include "media/decode/input.h"
#include "media/text/fonts.h"

struct ik_renderer {
    icekeys *panel; // Only its keys' sizes are read. A renderer never stages.
    const icekeys_info *info;
    bool never_stalls;      // See icekeys_media_never_stall().
    struct ik_cache *cache; // Shared by all renderers of a media.
    struct ik_fonts *fonts;
    struct ik_error *error;
    struct ik_warnings *warnings;
};

// Returns how long a read from a pipe may wait. `plays` is true for a clip, and false for a still
// picture.
static inline enum ik_patience ik_patience_of(const struct ik_renderer *renderer, bool plays)
{
    if (!renderer->never_stalls)
        return IK_UNTIL_A_SIGNAL;
    return plays ? IK_UNTIL_CANCELLED : IK_FOR_A_SECOND;
}

static inline void ik_warn_of_blank(const struct ik_renderer *renderer, const char *name)
{
    ik_warn(renderer->warnings, "%s comes out blank: try another --as, --threshold or --background",
            name);
}

#endif

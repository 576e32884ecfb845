// Does the slow part of drawing: it reads, decodes, scales and sets type. It changes nothing on the
// panel, so it can run on any thread.
#ifndef IK_MEDIA_PLAY_RENDER_H
#define IK_MEDIA_PLAY_RENDER_H

#include "media/play/drawing.h"
#include "media/play/track.h"

struct ik_rendering {
    struct ik_track *track; // With its first frame drawn. NULL for IK_MEASURES_LABEL.
    int label_size;         // Only for IK_MEASURES_LABEL.
};

// On failure there is no track to free.
icekeys_status ik_render(const struct ik_drawing *drawing, const struct ik_renderer *renderer,
                         struct ik_rendering *rendering);

// Returns the finished track if that takes next to no time, and otherwise NULL. It never touches a
// file, not even to see whether that has changed.
struct ik_track *ik_render_from_cache(const struct ik_drawing *drawing,
                                      const struct ik_renderer *renderer);

#endif

// Draws what is new in a scene, in one commit.
//
// A batch may take several attempts, which must all ask for the same drawings. So the painter works
// on a copy of the scene, while later messages go on changing the original.
#ifndef IK_FRONTS_OSC_PAINTER_H
#define IK_FRONTS_OSC_PAINTER_H

#include "console/batch.h"
#include "fronts/osc/complaints.h"
#include "fronts/osc/keys.h"
#include "fronts/osc/scene.h"

struct osc_painter {
    const struct osc_keys *keys;
    struct osc_complaints *complaints;
    struct osc_scene scene; // Its `has_news` is true until it has been committed.
    struct batch batch;
    uint64_t next_start_us;
    bool *is_covered; // For each key, whether OSC has drawn over what the panel file shows there.

    // For the keys that show one file, during an attempt.
    int *group;
    bool *is_grouped;
};

// Release the painter even on failure.
icekeys_status osc_painter_init(struct osc_painter *painter, const struct osc_keys *keys,
                                struct osc_complaints *complaints);
void osc_painter_release(struct osc_painter *painter);

// Goes on with the batch in progress, or else takes the news from `wanted` when it is time. Pass
// NULL while the scene holds only a part of a bundle.
icekeys_status osc_painter_serve(struct osc_painter *painter, struct osc_scene *wanted,
                                 struct wait *wait);

#endif

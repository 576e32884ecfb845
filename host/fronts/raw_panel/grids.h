// Describes the keys as the "grids" of a Raw Panel topology, by which a client finds rows and
// columns. A grid may have no empty place, so keys that form no full rectangle need several grids.
#ifndef IK_FRONTS_RAW_PANEL_GRIDS_H
#define IK_FRONTS_RAW_PANEL_GRIDS_H

#include "console/share.h"

#include <json.h>

// Returns an array in which each key appears once, or NULL if memory ran out.
json_object *describe_grids(const struct share *share);

#endif

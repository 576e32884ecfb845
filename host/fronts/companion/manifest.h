// Describes the panel's layout for the ADD-DEVICE message of API 1.9 and later.
#ifndef IK_FRONTS_COMPANION_MANIFEST_H
#define IK_FRONTS_COMPANION_MANIFEST_H

#include "console/share.h"

// Returns JSON in base64, in which a control's ID is its key's number. Release it with free().
// Returns NULL if memory ran out.
char *manifest_of(const struct share *share, bool prefers_bitmaps);

#endif

// The panel's layout, for ADD-DEVICE from API 1.9 on.
#ifndef IK_FRONTS_COMPANION_MANIFEST_H
#define IK_FRONTS_COMPANION_MANIFEST_H

#include "console/share.h"

// JSON in base64. A control's ID is its key's number. Release it with free(); NULL if memory
// ran out.
char *manifest_of(const struct share *share, bool prefers_bitmaps);

#endif

// Keeps a surface up: visits Companion again whenever it has gone.
#ifndef IK_FRONTS_COMPANION_COMPANION_H
#define IK_FRONTS_COMPANION_COMPANION_H

#include "fronts/companion/satellite.h"

// Until a signal comes, or the panel fails. An `id` of NULL stands for the first board's name.
icekeys_status companion_run(struct satellite *satellite, const char *id);

#endif

// Gives a panel its ports and keys, once its boards have described themselves.
#ifndef IK_PANEL_ASSEMBLE_H
#define IK_PANEL_ASSEMBLE_H

#include "lib/panel/panel.h"
#include "lib/panel/plan.h"

icekeys_status ik_assemble(icekeys *panel, struct ik_plan *plan);

#endif

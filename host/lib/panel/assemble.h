// Gives a panel its ports and keys, once its boards have described themselves.
#ifndef IK_LAYOUT_H
#define IK_LAYOUT_H

#include "panel.h"
#include "plan.h"

icekeys_status ik_lay_out(icekeys *panel, struct ik_plan *plan);

#endif

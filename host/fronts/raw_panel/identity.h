// The replies in which the panel describes itself: to "list", "map" and "PanelTopology?".
#ifndef IK_FRONTS_RAW_PANEL_IDENTITY_H
#define IK_FRONTS_RAW_PANEL_IDENTITY_H

#include "console/share.h"
#include "fronts/common/outbox.h"

void send_identity(struct outbox *outbox, const struct share *share);
void send_map(struct outbox *outbox, const struct share *share);
void send_topology(struct outbox *outbox, const struct share *share);

#endif

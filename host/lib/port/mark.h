// All that is staged on a port, put aside so that later changes can be taken back.
#ifndef IK_PORT_MARK_H
#define IK_PORT_MARK_H

#include "lib/port/port.h"

struct ik_mark;

// NULL if memory ran out. Release it with free().
struct ik_mark *ik_mark_new(const struct ik_port *port);
void ik_mark_set(struct ik_mark *mark, const struct ik_port *port);
// Only if the port has had no commit since.
void ik_mark_go_back(const struct ik_mark *mark, struct ik_port *port);

#endif

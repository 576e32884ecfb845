// All that is staged on a port, put aside so that later changes can be taken back.
#ifndef IK_PORT_BATCH_UNDO_H
#define IK_PORT_BATCH_UNDO_H

#include "lib/port/port.h"

struct ik_batch_undo;

// NULL if memory ran out. Release it with free().
struct ik_batch_undo *ik_batch_undo_new(const struct ik_port *port);
void ik_batch_undo_save(struct ik_batch_undo *undo, const struct ik_port *port);
// Only if the port has had no commit since.
void ik_batch_undo_restore(const struct ik_batch_undo *undo, struct ik_port *port);

#endif

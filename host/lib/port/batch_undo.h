// A copy of all that is staged on a port when a batch begins, so that icekeys_discard() can go back
// to it.
#ifndef IK_PORT_BATCH_UNDO_H
#define IK_PORT_BATCH_UNDO_H

#include "lib/port/port.h"

struct ik_batch_undo;

// NULL if memory ran out. Release it with free().
struct ik_batch_undo *ik_batch_undo_new(const struct ik_port *port);
void ik_batch_undo_save(struct ik_batch_undo *undo, const struct ik_port *port);
// The port must have had no commit since ik_batch_undo_save().
void ik_batch_undo_restore(const struct ik_batch_undo *undo, struct ik_port *port);

#endif

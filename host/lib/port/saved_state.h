// What a port leaves in the board's notes, so that the next program can carry on from it. They
// are written in the stream's order, so they stay true wherever the stream breaks off.
#ifndef IK_PORT_SAVED_STATE_H
#define IK_PORT_SAVED_STATE_H

#include "lib/port/port.h"

// A header, and then the port's lights.
enum { IK_STATE_HEADER = 8 };
enum { IK_MAX_PORT_STATE = IK_STATE_HEADER + 1 + IK_MAX_PORT_KEYS * sizeof(struct ik_light) };

size_t ik_port_state_size(const struct ik_port *port);
// Carries on from the notes that the last program left, or starts afresh for NULL.
void ik_port_adopt(struct ik_port *port, const uint8_t *state);

// Unless the keys are in step, the next program starts them up again.
void ik_port_save_header(const struct ik_port *port, bool keys_in_step);
// Lights have no second copy in the notes. While they are open, the next program sends them anew.
void ik_port_save_lights_pending(struct ik_port *port, bool pending);

#endif

// What a port keeps in the board's saved state, so that the next program can carry on from it. The
// state is written by commands in the stream, in order with the changes that it describes, so it
// stays true wherever the stream breaks off.
#ifndef IK_PORT_SAVED_STATE_H
#define IK_PORT_SAVED_STATE_H

#include "lib/port/port.h"

// A port's saved state is a header, and then its lights.
enum { IK_STATE_HEADER = 8 };
enum { IK_MAX_PORT_STATE = IK_STATE_HEADER + 1 + IK_MAX_PORT_KEYS * sizeof(struct ik_light) };

size_t ik_port_state_size(const struct ik_port *port);
// Carries on from the state that the last program saved, or starts afresh if `state` is NULL.
void ik_port_adopt(struct ik_port *port, const uint8_t *state);

// Saves the header. If `keys_in_step` is false, the next program will start the keys up again.
void ik_port_save_header(const struct ik_port *port, bool keys_in_step);
// Saves whether an update of the lights is unfinished. Their saved state has no back buffer, so it
// changes before the commit is shown. If the host dies in between, the next program finds this flag
// set, and sends the lights again.
void ik_port_save_lights_pending(struct ik_port *port, bool pending);

#endif

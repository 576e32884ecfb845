// The engine's work for a panel of tiles, whose USB chips belong to their heads. Only the engine's
// thread makes these calls, with the lock.
#ifndef IK_PANEL_HEADS_H
#define IK_PANEL_HEADS_H

#include "lib/panel/engine.h"

// Sends what the tiles' sessions have written, and lets them write more. Sets `*next` to the time
// at which there is more to do, if that is earlier.
void ik_heads_schedule(struct ik_engine *engine, uint64_t now, uint64_t *next);
icekeys_status ik_heads_flush(struct ik_engine *engine, uint64_t now, struct ik_error *error);
// Hands the reports that have arrived to the tiles.
icekeys_status ik_heads_receive(struct ik_engine *engine, uint64_t now, struct ik_error *error);

// Turns a head's error into the loss of all its tiles, if it can come back. Otherwise returns the
// error, which fails the whole panel.
icekeys_status ik_heads_handle_status(struct ik_engine *engine, unsigned number, uint64_t now,
                                      icekeys_status status, struct ik_error *error);
// Takes up the heads that have been found again.
void ik_heads_restore(struct ik_engine *engine, uint64_t now);

// When the heads next need attention, or 0 if one is not quiet.
uint64_t ik_heads_quiet_until(const struct ik_engine *engine);

#endif

// A port of a board: keys of one family on one clock.
#ifndef IK_PORT_PORT_H
#define IK_PORT_PORT_H

#include "lib/link/session.h"
#include "lib/port/lights.h"
#include "lib/port/upload.h"

struct ik_port {
    unsigned keys; // 0 if none is wired to it.
    struct ik_settings settings;
    struct ik_slot slot;
    icekeys_cost picture_cost, color_cost;
    struct ik_upload_costs upload_costs; // Set before each upload, as the link may change.
    struct ik_encoder encoder;
    struct ik_shadow pictures;
    struct ik_lights lights;
    unsigned changed_from, changed_to; // The columns that the staged pictures touch.

    // For each pixel, the number of its bit in a key's packed bytes. It is worked out on first use.
    bool has_bit_places;
    uint16_t bit_places[ICEKEYS_MAX_KEY_HEIGHT][ICEKEYS_MAX_KEY_WIDTH];

    unsigned state_address; // Where this port's part of the saved state begins.
    bool buffers_valid;     // The buffers hold this family's bytes, and the saved state says so.
    bool started;           // The clock is set, and the keys have had their start-up.
    bool keys_in_step;      // The keys show what the front buffers hold.
    bool needs_retune;      // ScreenKeys are running, at a clock that we do not know.
    bool lights_pending;    // See ik_port_save_lights_pending().
};

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_settings *settings, unsigned keys,
                            struct ik_error *error);
void ik_port_release(struct ik_port *port);

// Makes the next commit start the keys up, and send them all that the board holds.
void ik_port_resync(struct ik_port *port);
// As ik_port_resync(), for a lost board that is back: all that was set is uploaded again too.
// `kept_power` says that the board was not reset meanwhile.
void ik_port_start_over(struct ik_port *port, bool kept_power);

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_key_bitmap *bitmap);
// Gives the staged picture, which must be known: see ik_know_picture().
void ik_port_get_picture(struct ik_port *port, unsigned key, struct ik_key_bitmap *bitmap);
// Stages new pixels for `area`. `bitmap` holds just that area. The key's picture must be known.
void ik_port_set_region(struct ik_port *port, unsigned key, const struct ik_key_bitmap *bitmap,
                        const struct ik_rectangle *area);

bool ik_port_has_changes(const struct ik_port *port);

#endif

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

    // For each pixel, its bit among a key's bytes. It is worked out when first needed.
    bool has_bit_places;
    uint16_t bit_places[ICEKEYS_MAX_KEY_HEIGHT][ICEKEYS_MAX_KEY_WIDTH];

    unsigned state_address;
    bool buffers_valid;  // They hold this family's bytes, and the notes say so.
    bool started;        // The clock is set, and the keys have had their start-up.
    bool keys_in_step;   // The keys show what the front buffers hold.
    bool needs_retune;   // ScreenKeys are running, at a clock that we do not know.
    bool lights_pending; // See ik_port_save_lights_pending().
};

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_settings *settings, unsigned keys,
                            struct ik_error *error);
void ik_port_release(struct ik_port *port);

// The next commit starts the keys up, and sends them all that the board holds.
void ik_port_resync(struct ik_port *port);
// The same for a board that is back, which also gets all that was set.
void ik_port_start_over(struct ik_port *port, bool kept_power);

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_key_bitmap *bitmap);
// The key's picture must be known.
void ik_port_get_picture(struct ik_port *port, unsigned key, struct ik_key_bitmap *bitmap);
// `bitmap` holds just the area. The key's picture must be known.
void ik_port_set_region(struct ik_port *port, unsigned key, const struct ik_key_bitmap *bitmap,
                        const struct ik_rectangle *area);

bool ik_port_has_changes(const struct ik_port *port);

#endif

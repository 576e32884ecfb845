#include "lib/port/saved_state.h"

#include "base/util.h"
#include "lib/link/crc32.h"

// The offsets in the header. A later program can keep the buffers if it has the same format and
// family. If it also has the same signature, the keys need no new start-up.
enum { FORMAT_AT, FAMILY_AT, FRAMED_AT, LIGHTS_PENDING_AT, SIGNATURE_AT, STATE_FORMAT = 1 };

size_t ik_port_state_size(const struct ik_port *port)
{
    return IK_STATE_HEADER + ik_lights_state_size(&port->lights);
}

// A checksum of the settings that affect what the keys are sent.
static uint32_t signature(const struct ik_port *port)
{
    const struct ik_settings *settings = &port->settings;
    const struct ik_family *family = settings->family;
    struct ik_program all = {.slot = port->slot};
    ik_emit_clock(&all);
    if (family->emit_registers)
        family->emit_registers(&all, settings);
    family->emit_light(&all, settings, &(struct ik_lighting){0, false});
    family->emit_picture(&all, settings, 0, family->width);
    return ik_crc32(all.words, all.length * sizeof all.words[0]) ^ settings->refresh_us;
}

void ik_port_save_header(const struct ik_port *port, bool keys_in_step)
{
    const struct ik_family *family = port->settings.family;
    uint8_t header[IK_STATE_HEADER] = {
        [FORMAT_AT] = STATE_FORMAT,
        [FAMILY_AT] = port->buffers_valid ? family->id : 0,
        [FRAMED_AT] = family->framed && (port->started || port->needs_retune),
    };
    if (keys_in_step)
        ik_store_le(header + SIGNATURE_AT, signature(port), 4);
    ik_encode_save(port->encoder.stream, port->state_address, header, sizeof header);
}

void ik_port_save_lights_pending(struct ik_port *port, bool pending)
{
    port->lights_pending = pending;
    ik_encode_save(port->encoder.stream, port->state_address + LIGHTS_PENDING_AT,
                   &(uint8_t){pending}, 1);
}

void ik_port_adopt(struct ik_port *port, const uint8_t *state)
{
    const struct ik_family *family = port->settings.family;
    bool readable = state && state[FORMAT_AT] == STATE_FORMAT;
    port->buffers_valid = readable && state[FAMILY_AT] == family->id;
    port->started = port->buffers_valid && ik_load_le32(state + SIGNATURE_AT) == signature(port);
    port->keys_in_step = port->started && !state[LIGHTS_PENDING_AT];
    port->needs_retune = readable && state[FRAMED_AT] && family->framed && !port->started;

    ik_lights_adopt(&port->lights, port->buffers_valid ? state + IK_STATE_HEADER : NULL);
    for (unsigned position = 0; position < port->lights.positions && !port->buffers_valid;
         position++)
        ik_port_set_picture(port, position, &(struct ik_key_bitmap){{0}});
}

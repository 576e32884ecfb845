#include "lib/port/notes.h"

#include "base/util.h"
#include "lib/link/crc32.h"

// The buffers are good for any program that agrees on format and family. The keys need nothing
// new if it also agrees on the signature.
enum { FORMAT_AT, FAMILY_AT, FRAMED_AT, LIGHTS_OPEN_AT, SIGNATURE_AT, NOTE_FORMAT = 1 };

size_t ik_port_note_size(const struct ik_port *port)
{
    return IK_NOTE_HEADER + ik_lights_note_size(&port->lights);
}

// Differs if any setting does that changes what the keys are sent.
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

void ik_port_note_state(const struct ik_port *port, bool keys_in_step)
{
    const struct ik_family *family = port->settings.family;
    uint8_t header[IK_NOTE_HEADER] = {
        [FORMAT_AT] = NOTE_FORMAT,
        [FAMILY_AT] = port->buffers_valid ? family->id : 0,
        [FRAMED_AT] = family->framed && (port->started || port->needs_retune),
    };
    if (keys_in_step)
        ik_store_le(header + SIGNATURE_AT, signature(port), 4);
    ik_encode_note(port->encoder.stream, port->note_address, header, sizeof header);
}

void ik_port_note_lights_open(struct ik_port *port, bool open)
{
    port->lights_open = open;
    ik_encode_note(port->encoder.stream, port->note_address + LIGHTS_OPEN_AT, &(uint8_t){open}, 1);
}

void ik_port_adopt(struct ik_port *port, const uint8_t *notes)
{
    const struct ik_family *family = port->settings.family;
    bool readable = notes && notes[FORMAT_AT] == NOTE_FORMAT;
    port->buffers_valid = readable && notes[FAMILY_AT] == family->id;
    port->started = port->buffers_valid && ik_load_le32(notes + SIGNATURE_AT) == signature(port);
    port->keys_in_step = port->started && !notes[LIGHTS_OPEN_AT];
    port->needs_retune = readable && notes[FRAMED_AT] && family->framed && !port->started;

    ik_lights_adopt(&port->lights, port->buffers_valid ? notes + IK_NOTE_HEADER : NULL);
    for (unsigned position = 0; position < port->lights.positions && !port->buffers_valid;
         position++)
        ik_port_set_picture(port, position, &(struct ik_key_bitmap){{0}});
}

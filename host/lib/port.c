#include "port.h"

#include "crc32.h"
#include "protocol.h"
#include "util.h"

#include <string.h>

// The note's header. The buffers are good for any program that agrees on the first two
// bytes; the keys need no new start if it agrees on all.
enum { NOTE_FORMAT_AT = 0, NOTE_FAMILY_AT = 1, NOTE_START_CRC_AT = 4, NOTE_FORMAT = 1 };

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_family *family, unsigned keys, struct ik_error *error)
{
    const struct ik_identity *board = &session->identity;
    *port = (struct ik_port){
        .family = family,
        .keys = keys,
        .slot = ik_slot_for(board->clock_hz, family->top_hz, IK_DIVIDE_UP(keys, board->lanes),
                            family->framed),
        .encoder = {.stream = &session->stream, .lanes = board->lanes},
        .note_address = index * (unsigned)(board->note_bytes / board->ports),
    };
    if (!ik_plane_init(&port->pictures, 0, family->picture_bytes, board->lanes, board->rows) ||
        !ik_plane_init(&port->lights, family->light_address, family->light_bytes, board->lanes,
                       board->rows))
        return ik_fail_memory(error);
    return ICEKEYS_OK;
}

void ik_port_release(struct ik_port *port)
{
    ik_plane_release(&port->pictures);
    ik_plane_release(&port->lights);
}

static void write_header(const struct ik_port *port, uint8_t header[IK_NOTE_HEADER])
{
    struct ik_program start = {.slot = port->slot};
    port->family->emit_start(port->family, &start);

    memset(header, 0, IK_NOTE_HEADER);
    header[NOTE_FORMAT_AT] = NOTE_FORMAT;
    header[NOTE_FAMILY_AT] = port->family->id;
    ik_store_le(header + NOTE_START_CRC_AT,
                ik_crc32(start.words, start.length * sizeof start.words[0]), 4);
}

void ik_port_adopt(struct ik_port *port, const uint8_t *note)
{
    uint8_t header[IK_NOTE_HEADER];
    write_header(port, header);
    port->needs_start = !note || memcmp(note, header, sizeof header) != 0;
    if (note && memcmp(note, header, NOTE_FAMILY_AT + 1) == 0)
        return;

    // Lines beyond the user's keys are driven too, so they get something sensible as well.
    const struct ik_tile blank = {{0}};
    const struct ik_light white = {{255, 255, 255}};
    for (unsigned key = 0; key < port->pictures.lanes * port->pictures.rows; key++) {
        ik_port_set_picture(port, key, &blank);
        ik_port_set_light(port, key, &white);
    }
}

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_tile *tile)
{
    uint8_t bytes[IK_PICTURE_BYTES];
    port->family->pack_picture(tile, bytes);
    ik_plane_stage(&port->pictures, key, bytes);
}

void ik_port_set_light(struct ik_port *port, unsigned key, const struct ik_light *light)
{
    uint8_t bytes[IK_MAX_LIGHT_BYTES];
    port->family->pack_light(light, bytes);
    ik_plane_stage(&port->lights, key, bytes);
}

bool ik_port_has_changes(const struct ik_port *port)
{
    return port->family && (port->needs_start || ik_plane_changes(&port->pictures) > 0 ||
                            ik_plane_changes(&port->lights) > 0);
}

size_t ik_port_commit_size(const struct ik_port *port)
{
    const size_t program_and_notes = 2 * IK_PROGRAM_MAX_WORDS + 64;
    if (!port->family)
        return 0;
    return ik_plane_encoded_size(&port->pictures) + ik_plane_encoded_size(&port->lights) +
           program_and_notes;
}

// Keys that have not changed are sent what they have again. That costs nothing on USB, and
// an E3 key must not sit idle under a clock that runs for others.
void ik_port_upload(struct ik_port *port, struct ik_program *program)
{
    const struct ik_family *family = port->family;
    *program = (struct ik_program){.slot = port->slot};
    if (port->needs_start)
        family->emit_start(family, program);
    // Light first: NKK keys take no command for 16 ms after a picture.
    if (port->needs_start || ik_plane_changes(&port->lights) > 0)
        family->emit_light(family, program);
    if (port->needs_start || ik_plane_changes(&port->pictures) > 0)
        family->emit_picture(family, program);
    ik_emit_end(program);

    ik_plane_encode(&port->lights, &port->encoder);
    ik_plane_encode(&port->pictures, &port->encoder);
}

void ik_port_show(struct ik_port *port, const struct ik_program *program)
{
    static const uint8_t no_format = 0;
    struct ik_stream *stream = port->encoder.stream;
    if (!port->needs_start) {
        ik_encode_run(&port->encoder, program, true);
        return;
    }

    // If the host dies between these, the next one finds no header and starts afresh.
    uint8_t header[IK_NOTE_HEADER];
    write_header(port, header);
    ik_encode_note(stream, port->note_address + NOTE_FORMAT_AT, &no_format, 1);
    ik_encode_run(&port->encoder, program, true);
    ik_encode_note(stream, port->note_address, header, sizeof header);
    port->needs_start = false;
}

double ik_port_pictures_a_second(const struct ik_port *port)
{
    struct ik_program picture = {.slot = port->slot};
    port->family->emit_picture(port->family, &picture);
    return 1 / ik_program_seconds(&picture);
}

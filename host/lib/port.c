#include "port.h"

#include "crc32.h"
#include "protocol.h"
#include "util.h"

#include <string.h>

// The notes' header. The buffers are good for any program that agrees on format and family.
// The keys need nothing new if it also agrees on the signature.
enum { FORMAT_AT, FAMILY_AT, FRAMED_AT, SIGNATURE_AT = 4, NOTE_FORMAT = 1 };

// Longer than a bit at an E3 key's slowest clock, so that other keys see the clock stop.
enum { BETWEEN_PARTS_US = 20 };

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_settings *settings, unsigned keys,
                            struct ik_error *error)
{
    const struct ik_identity *board = &session->identity;
    const struct ik_family *family = settings->family;
    *port = (struct ik_port){
        .keys = keys,
        .settings = *settings,
        .slot = ik_slot_for(board->clock_hz, settings->clock_hz, IK_DIVIDE_UP(keys, board->lanes),
                            family->framed, settings->both_edges),
        .encoder = {.stream = &session->stream, .lanes = board->lanes},
        .lights = {.settings = &port->settings, .keys = keys, .lines = board->lanes * board->rows},
        .changed_from = family->width,
        .note_address = index * (unsigned)(board->note_bytes / board->ports),
    };
    if (!ik_plane_init(&port->pictures, 0, family->picture_bytes, board->lanes, board->rows) ||
        !ik_plane_init(&port->lights.plane, family->light_address, family->light_bytes,
                       board->lanes, board->rows))
        return ik_fail_memory(error);
    return ICEKEYS_OK;
}

void ik_port_release(struct ik_port *port)
{
    ik_plane_release(&port->pictures);
    ik_plane_release(&port->lights.plane);
}

// ---- Carrying on from another program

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
    family->emit_start(&all, settings);
    family->emit_light(&all, settings, &(struct ik_lighting){0, false});
    family->emit_picture(&all, settings, 0, family->width);
    return ik_crc32(all.words, all.length * sizeof all.words[0]);
}

static void write_header(const struct ik_port *port, bool keys_in_step)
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

static void touch_columns(struct ik_port *port, unsigned from, unsigned to)
{
    port->changed_from = IK_MIN(port->changed_from, from);
    port->changed_to = IK_MAX(port->changed_to, to);
}

void ik_port_adopt(struct ik_port *port, const uint8_t *notes)
{
    const struct ik_family *family = port->settings.family;
    bool readable = notes && notes[FORMAT_AT] == NOTE_FORMAT;
    port->buffers_valid = readable && notes[FAMILY_AT] == family->id;
    port->started = port->keys_in_step =
        port->buffers_valid && ik_load_le32(notes + SIGNATURE_AT) == signature(port);
    port->needs_retune = readable && notes[FRAMED_AT] && family->framed && !port->started;

    ik_lights_adopt(&port->lights, port->buffers_valid ? notes + IK_NOTE_HEADER : NULL);
    for (unsigned line = 0; line < port->lights.lines && !port->buffers_valid; line++)
        ik_port_set_picture(port, line, &(struct ik_tile){{0}});
}

void ik_port_start_over(struct ik_port *port, bool kept_power)
{
    port->needs_retune =
        kept_power && port->settings.family->framed && (port->started || port->needs_retune);
    port->started = port->keys_in_step = port->buffers_valid = false;
    port->encoder =
        (struct ik_encoder){.stream = port->encoder.stream, .lanes = port->encoder.lanes};
    for (unsigned line = 0; line < port->lights.lines; line++)
        if (!ik_plane_bytes(&port->pictures, line))
            ik_port_set_picture(port, line, &(struct ik_tile){{0}});
    ik_plane_resend(&port->pictures);
    ik_lights_resend(&port->lights);
}

void ik_port_forget_keys(struct ik_port *port)
{
    write_header(port, false);
    port->keys_in_step = false;
}

// ---- Staging

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_tile *tile)
{
    uint8_t bytes[IK_PICTURE_BYTES];
    port->settings.family->pack_picture(tile, bytes);
    if (ik_plane_stage(&port->pictures, key, bytes))
        touch_columns(port, 0, port->settings.family->width);
}

// Packing only moves bits about, so a mask can be packed as well, and applied afterwards.
void ik_port_set_region(struct ik_port *port, unsigned key, const struct ik_tile *tile,
                        const struct ik_rectangle *area)
{
    const struct ik_family *family = port->settings.family;
    struct ik_tile pixels = *tile, mask = {{0}};
    for (unsigned y = 0; y < area->height; y++)
        mask.rows[y] = UINT64_MAX << (64 - area->width);
    ik_tile_move(&pixels, area->x, area->y);
    ik_tile_move(&mask, area->x, area->y);

    uint8_t bytes[IK_PICTURE_BYTES], replaced[IK_PICTURE_BYTES];
    family->pack_picture(&pixels, bytes);
    family->pack_picture(&mask, replaced);
    const uint8_t *before = ik_plane_bytes(&port->pictures, key);
    for (unsigned i = 0; i < family->picture_bytes; i++)
        bytes[i] |= before[i] & (uint8_t)~replaced[i];
    if (ik_plane_stage(&port->pictures, key, bytes))
        touch_columns(port, area->x, area->x + area->width);
}

// ---- Transfers

bool ik_port_has_changes(const struct ik_port *port)
{
    return port->keys > 0 &&
           (!port->keys_in_step || port->changed_to > 0 || ik_lights_have_changed(&port->lights));
}

size_t ik_port_commit_size(const struct ik_port *port)
{
    // Raw bytes take at most two instructions each, and a program is never under half full.
    const size_t programs = 8 * (size_t)(ICEKEYS_MAX_RAW_BYTES + IK_PROGRAM_MAX_WORDS);
    if (port->keys == 0)
        return 0;
    return ik_plane_encoded_size(&port->pictures) + ik_plane_encoded_size(&port->lights.plane) +
           2 * ik_port_note_size(port) + programs;
}

// If the host dies from here until the header is whole again, the next one starts the keys anew.
static struct ik_program begin_program(struct ik_port *port)
{
    struct ik_program program = {.slot = port->slot};
    if (port->started)
        return program;

    write_header(port, false);
    if (port->needs_retune)
        ik_screenkeys_emit_retune(&program);
    port->settings.family->emit_start(&program, &port->settings);
    port->started = true;
    port->needs_retune = false;
    return program;
}

static void run(struct ik_port *port, const struct ik_program *program, bool swap,
                struct ik_work *work)
{
    ik_encode_run(&port->encoder, program, swap);
    work->transfers++;
    work->seconds += ik_program_seconds(program);
}

// Keys that have not changed are sent what they have again. That costs nothing on USB, and
// an E3 key must not sit idle under a clock that runs for others.
void ik_port_upload(struct ik_port *port, struct ik_program *program)
{
    const struct ik_family *family = port->settings.family;
    *program = begin_program(port);
    if (!port->keys_in_step) {
        ik_lights_restage(&port->lights);
        touch_columns(port, 0, family->width);
    }

    // Pictures are uploaded first, as lights may have to wait for the port to be idle.
    ik_plane_encode(&port->pictures, &port->encoder);

    // On the wire, light comes first: NKK keys take no command for 16 ms after a picture.
    ik_lights_commit(&port->lights, program, &port->encoder, port->note_address + IK_NOTE_HEADER);
    if (port->changed_to > 0)
        family->emit_picture(program, &port->settings, port->changed_from, port->changed_to);
    ik_emit_end(program);
    port->changed_from = family->width;
    port->changed_to = 0;
}

struct ik_work ik_port_show(struct ik_port *port, const struct ik_program *program)
{
    struct ik_work work = {0};
    run(port, program, true, &work);
    if (!port->keys_in_step) {
        port->buffers_valid = port->keys_in_step = true;
        write_header(port, true);
    }
    return work;
}

static void run_unswapped(struct ik_port *port, struct ik_program *program, struct ik_work *work)
{
    ik_emit_end(program);
    run(port, program, false, work);
}

struct ik_work ik_port_send_raw(struct ik_port *port, int key, const struct ik_raw *raw)
{
    const unsigned room_for_a_word_and_an_ending = 16;
    bool has_select = port->settings.family->has_select;
    struct ik_work work = {0};
    struct ik_program program = begin_program(port);
    write_header(port, false);
    ik_emit_target(&program, key);
    if (has_select)
        ik_emit_select(&program, true);

    for (size_t i = 0; i < raw->count; i++) {
        if (program.length + room_for_a_word_and_an_ending > IK_PROGRAM_MAX_WORDS) {
            ik_emit_gap(&program, BETWEEN_PARTS_US);
            run_unswapped(port, &program, &work);
            program = begin_program(port);
            ik_emit_target(&program, key);
        }
        (raw->words[i].even_parity ? ik_emit_even_literal : ik_emit_literal)(&program,
                                                                             raw->words[i].byte);
        ik_emit_gap(&program, raw->words[i].gap_us);
    }

    if (has_select)
        ik_emit_select(&program, false);
    run_unswapped(port, &program, &work);
    write_header(port, port->keys_in_step);
    return work;
}

struct ik_work ik_port_send_read(struct ik_port *port, unsigned key, bool serial)
{
    struct ik_work work = {0};
    struct ik_program program = begin_program(port);
    ik_e3_emit_read(&program, &port->settings, key, serial);
    run_unswapped(port, &program, &work);
    return work;
}

void ik_port_describe(const struct ik_port *port, icekeys_key_info *info)
{
    const struct ik_family *family = port->settings.family;
    struct ik_program picture = {.slot = port->slot}, color = {.slot = port->slot};
    family->emit_picture(&picture, &port->settings, 0, family->width);
    family->emit_light(&color, &port->settings, &(struct ik_lighting){100, false});

    info->clock_hz = ik_slot_hz(&port->slot);
    info->wanted_clock_hz = port->settings.clock_hz;
    info->picture =
        (icekeys_cost){family->picture_bytes, (uint32_t)(picture.slots - picture.gap_slots),
                       1 / ik_program_seconds(&picture)};
    info->color = (icekeys_cost){family->light_bytes, (uint32_t)(color.slots - color.gap_slots),
                                 1 / ik_program_seconds(&color)};
}

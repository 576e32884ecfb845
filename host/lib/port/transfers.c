#include "lib/port/transfers.h"

#include "lib/port/saved_state.h"

// The pause between the programs of a long raw command. It is longer than a bit at an E3 key's
// slowest clock, so that the other keys see the clock stop.
enum { BETWEEN_PARTS_US = 20 };

size_t ik_port_commit_size(const struct ik_port *port)
{
    // A raw byte takes at most two instructions, and the programs that they are split into are at
    // least half full.
    const size_t programs = 8 * (size_t)(ICEKEYS_MAX_RAW_BYTES + IK_PROGRAM_MAX_WORDS);
    if (port->keys == 0)
        return 0;
    return ik_upload_size(&port->pictures) + ik_upload_size(&port->lights.shadow) +
           2 * ik_port_state_size(port) + programs;
}

static void emit_resync_and_registers(const struct ik_port *port, struct ik_program *program)
{
    const struct ik_family *family = port->settings.family;
    if (family->emit_resync)
        family->emit_resync(program, &port->settings);
    if (family->emit_registers)
        family->emit_registers(program, &port->settings);
}

// Begins a program, with the keys' start-up if they need it. The saved header then says that the
// keys are not in step, until it is saved again. If the host dies in between, the next one repeats
// the start-up.
static struct ik_program begin_program(struct ik_port *port)
{
    struct ik_program program = {.slot = port->slot};
    if (port->started)
        return program;

    ik_port_save_header(port, false);
    ik_encode_wait(&port->encoder); // Stops any earlier refresh, which may not suit these keys.
    if (port->needs_retune)
        ik_screenkeys_emit_retune(&program);
    ik_emit_clock(&program);
    ik_emit_pause(&program, port->settings.family->power_up_us);
    emit_resync_and_registers(port, &program);
    port->started = true;
    port->needs_retune = false;
    return program;
}

// `whole` is false if the keys are left in the middle of a command.
static void run(struct ik_port *port, const struct ik_program *program, bool swap, bool whole,
                struct ik_work *work)
{
    bool may_refresh = port->settings.refresh_us > 0 && whole && (swap || port->keys_in_step);
    ik_encode_run(&port->encoder, program, swap, may_refresh);
    work->transfers++;
    work->seconds += ik_program_seconds(program);
}

static void load_refresh(struct ik_port *port)
{
    const struct ik_family *family = port->settings.family;
    struct ik_program program = {.slot = port->slot};
    emit_resync_and_registers(port, &program);
    ik_lights_emit_all(&port->lights, &program);
    family->emit_picture(&program, &port->settings, 0, family->width);
    ik_emit_end(&program);
    ik_encode_refresh(&port->encoder, &program, port->settings.refresh_us);
}

// Lights have no back buffer, so a refresh would show them before their commit. Refreshes are
// therefore stopped until the commit runs.
static void upload_lights(struct ik_port *port, struct ik_program *program)
{
    ik_port_save_lights_pending(port, true);
    if (port->settings.refresh_us > 0) {
        ik_encode_wait(&port->encoder);
        load_refresh(port);
    }
    ik_lights_commit(&port->lights, program, &port->encoder, port->state_address + IK_STATE_HEADER);
}

// Keys that have not changed are sent what they have again. That costs nothing on USB, and
// an E3 key must not sit idle under a clock that runs for others.
void ik_port_upload(struct ik_port *port, struct ik_program *program)
{
    const struct ik_family *family = port->settings.family;
    *program = begin_program(port);
    if (!port->keys_in_step) {
        ik_lights_restage(&port->lights);
        port->changed_from = 0;
        port->changed_to = family->width;
    }

    // Pictures are uploaded first, as lights may have to wait for the port to be idle.
    ik_upload(&port->pictures, &port->encoder, port->upload_costs);

    // On the wire, light comes first: NKK keys take no command for 16 ms after a picture.
    if (ik_lights_have_changed(&port->lights))
        upload_lights(port, program);
    else
        ik_upload(&port->lights.shadow, &port->encoder, IK_COSTS_WITHOUT_PATCHES);
    if (port->changed_to > 0)
        family->emit_picture(program, &port->settings, port->changed_from, port->changed_to);
    ik_emit_end(program);
    port->changed_from = family->width;
    port->changed_to = 0;
}

struct ik_work ik_port_show(struct ik_port *port, const struct ik_program *program)
{
    struct ik_work work = {0};
    run(port, program, true, true, &work);
    if (!port->keys_in_step) {
        port->buffers_valid = port->keys_in_step = true;
        ik_port_save_header(port, true);
    }
    if (port->lights_pending)
        ik_port_save_lights_pending(port, false);
    return work;
}

static void run_unswapped(struct ik_port *port, struct ik_program *program, bool whole,
                          struct ik_work *work)
{
    ik_emit_end(program);
    run(port, program, false, whole, work);
}

struct ik_work ik_port_send_raw(struct ik_port *port, int key, const struct ik_raw *raw)
{
    const unsigned room_for_a_word_and_an_ending = 16;
    bool has_select = port->settings.family->has_select;
    struct ik_work work = {0};
    struct ik_program program = begin_program(port);
    ik_port_save_header(port, false);
    ik_emit_target(&program, key);
    if (has_select)
        ik_emit_select(&program, true);

    for (size_t i = 0; i < raw->count; i++) {
        if (program.length + room_for_a_word_and_an_ending > IK_PROGRAM_MAX_WORDS) {
            ik_emit_pause(&program, BETWEEN_PARTS_US);
            run_unswapped(port, &program, false, &work);
            program = begin_program(port);
            ik_emit_target(&program, key);
        }
        (raw->words[i].even_parity ? ik_emit_even_literal : ik_emit_literal)(&program,
                                                                             raw->words[i].byte);
        ik_emit_pause(&program, raw->words[i].pause_us);
    }

    if (has_select)
        ik_emit_select(&program, false);
    run_unswapped(port, &program, true, &work);
    ik_port_save_header(port, port->keys_in_step);
    return work;
}

struct ik_work ik_port_send_read(struct ik_port *port, unsigned key, bool serial)
{
    struct ik_work work = {0};
    struct ik_program program = begin_program(port);
    ik_e3_emit_read(&program, &port->settings, key, serial);
    run_unswapped(port, &program, true, &work);
    return work;
}

void ik_port_forget_keys(struct ik_port *port)
{
    ik_port_save_header(port, false);
    port->keys_in_step = false;
}

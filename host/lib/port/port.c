#include "lib/port/port.h"

#include "base/util.h"
#include "generated/protocol.h"

static icekeys_cost cost_of(const struct ik_program *program, unsigned link_bytes)
{
    return (icekeys_cost){link_bytes, (uint32_t)(program->slots - program->pause_slots),
                          1 / ik_program_seconds(program)};
}

static void work_out_costs(struct ik_port *port)
{
    const struct ik_family *family = port->settings.family;
    struct ik_program picture = {.slot = port->slot}, color = {.slot = port->slot};
    family->emit_picture(&picture, &port->settings, 0, family->width);
    family->emit_light(&color, &port->settings, &(struct ik_lighting){100, false});
    port->picture_cost = cost_of(&picture, family->picture_bytes);
    port->color_cost = cost_of(&color, family->light_bytes);
}

icekeys_status ik_port_init(struct ik_port *port, struct ik_session *session, unsigned index,
                            const struct ik_settings *settings, unsigned keys,
                            struct ik_error *error)
{
    const struct ik_identity *board = &session->identity;
    const struct ik_family *family = settings->family;
    if (settings->shift_pace > 0 && !(board->features >> IK_FEATURE_SLOW_SHIFT & 1))
        return ik_fail(error, ICEKEYS_ERROR_NOT_SUPPORTED, "shift is not supported by board %s: %s",
                       session->link.usb->name,
                       board->rows > 1
                           ? "its bitstream is too old, so program it with \"make flash\""
                           : "it has no chains, so leave the setting out");
    if (settings->slow_ribbon && !ik_link_is_ribbon(&session->link))
        return ik_fail(
            error, ICEKEYS_ERROR_NOT_SUPPORTED,
            "ribbon is not supported by board %s: it is no head, so leave the setting out",
            session->link.usb->name);
    *port = (struct ik_port){
        .keys = keys,
        .settings = *settings,
        .slot = ik_slot_for((struct ik_slot_request){
            board->clock_hz, IK_MAX(settings->clock_hz, settings->lowest_hz),
            IK_DIVIDE_UP(keys, board->data_lines), settings->shift_pace, family->framed,
            settings->both_edges}),
        .encoder = {.stream = &session->stream, .data_lines = board->data_lines},
        .lights = {.settings = &port->settings,
                   .keys = keys,
                   .positions = board->data_lines * board->rows},
        .changed_from = family->width,
        .state_address = index * (unsigned)(board->saved_state_bytes / board->ports),
    };
    work_out_costs(port);
    if (!ik_shadow_init(&port->pictures, 0, family->picture_bytes, board->data_lines,
                        board->rows) ||
        !ik_shadow_init(&port->lights.shadow, family->light_address, family->light_bytes,
                        board->data_lines, board->rows))
        return ik_fail_memory(error);
    return ICEKEYS_OK;
}

void ik_port_release(struct ik_port *port)
{
    ik_shadow_release(&port->pictures);
    ik_shadow_release(&port->lights.shadow);
}

void ik_port_resync(struct ik_port *port)
{
    port->started = port->keys_in_step = false;
}

void ik_port_start_over(struct ik_port *port, bool kept_power)
{
    port->needs_retune =
        kept_power && port->settings.family->framed && (port->started || port->needs_retune);
    port->buffers_valid = false;
    ik_port_resync(port);
    port->encoder =
        (struct ik_encoder){.stream = port->encoder.stream, .data_lines = port->encoder.data_lines};
    for (unsigned position = 0; position < port->lights.positions; position++)
        if (!ik_shadow_bytes(&port->pictures, position))
            ik_port_set_picture(port, position, &(struct ik_key_bitmap){{0}});
    ik_shadow_resend(&port->pictures);
    ik_lights_resend(&port->lights);
}

static void touch_columns(struct ik_port *port, unsigned from, unsigned to)
{
    port->changed_from = IK_MIN(port->changed_from, from);
    port->changed_to = IK_MAX(port->changed_to, to);
}

void ik_port_set_picture(struct ik_port *port, unsigned key, const struct ik_key_bitmap *bitmap)
{
    uint8_t bytes[IK_PICTURE_BYTES];
    port->settings.family->pack_picture(bitmap, bytes);
    if (ik_shadow_stage(&port->pictures, key, bytes))
        touch_columns(port, 0, port->settings.family->width);
}

// Packing only rearranges bits, so packing each pixel by itself shows where it goes.
static void find_bit_places(struct ik_port *port)
{
    const struct ik_family *family = port->settings.family;
    for (unsigned y = 0; y < family->height; y++) {
        for (unsigned x = 0; x < family->width; x++) {
            struct ik_key_bitmap bitmap = {{0}};
            uint8_t bytes[IK_PICTURE_BYTES];
            unsigned at = 0;
            bitmap.rows[y] = UINT64_C(1) << (63 - x);
            family->pack_picture(&bitmap, bytes);
            while (bytes[at] == 0)
                at++;
            port->bit_places[y][x] = (uint16_t)(8 * at + (unsigned)__builtin_ctz(bytes[at]));
        }
    }
    port->has_bit_places = true;
}

void ik_port_get_picture(struct ik_port *port, unsigned key, struct ik_key_bitmap *bitmap)
{
    const uint8_t *bytes = ik_shadow_staged(&port->pictures, key);
    if (!port->has_bit_places)
        find_bit_places(port);
    *bitmap = (struct ik_key_bitmap){{0}};
    for (unsigned y = 0; y < port->settings.family->height; y++) {
        for (unsigned x = 0; x < port->settings.family->width; x++) {
            unsigned place = port->bit_places[y][x];
            bitmap->rows[y] |= (uint64_t)(bytes[place / 8] >> place % 8 & 1) << (63 - x);
        }
    }
}

// Packing only rearranges bits, so the area's mask can be packed too, and applied to packed bytes.
void ik_port_set_region(struct ik_port *port, unsigned key, const struct ik_key_bitmap *bitmap,
                        const struct ik_rectangle *area)
{
    const struct ik_family *family = port->settings.family;
    struct ik_key_bitmap pixels = *bitmap, mask = {{0}};
    for (unsigned y = 0; y < area->height; y++)
        mask.rows[y] = UINT64_MAX << (64 - area->width);
    ik_key_bitmap_move(&pixels, area->x, area->y);
    ik_key_bitmap_move(&mask, area->x, area->y);

    uint8_t bytes[IK_PICTURE_BYTES], replaced[IK_PICTURE_BYTES];
    family->pack_picture(&pixels, bytes);
    family->pack_picture(&mask, replaced);
    const uint8_t *before = ik_shadow_bytes(&port->pictures, key);
    for (unsigned i = 0; i < family->picture_bytes; i++)
        bytes[i] |= before[i] & (uint8_t)~replaced[i];
    if (ik_shadow_stage(&port->pictures, key, bytes))
        touch_columns(port, area->x, area->x + area->width);
}

bool ik_port_has_changes(const struct ik_port *port)
{
    return port->keys > 0 &&
           (!port->keys_in_step || port->changed_to > 0 || ik_lights_have_changed(&port->lights));
}

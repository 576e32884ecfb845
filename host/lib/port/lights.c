#include "lib/port/lights.h"

#include "lib/port/upload.h"

#include <string.h>

// More group commands would not fit in a program. Sending each key its own mode, which takes one
// command for all keys, is then shorter too.
enum { MOST_GROUP_COMMANDS = 2 };

static const struct ik_light WHITE = {{255, 255, 255}, 0, {255, 255, 255}};

static bool has_modes(const struct ik_lights *lights)
{
    return ik_settings_have(lights->settings, IK_HAS_ENHANCED_SET);
}

static size_t saved_bytes_a_key(const struct ik_lights *lights)
{
    bool can_split = lights->settings->family->features & IK_HAS_SPLIT_COLOR;
    return can_split ? sizeof(struct ik_light) : offsetof(struct ik_light, lower);
}

size_t ik_lights_state_size(const struct ik_lights *lights)
{
    return 1 + lights->positions * saved_bytes_a_key(lights);
}

// Packs a position's light into the shadow. Returns true if that changes its bytes.
static bool stage(struct ik_lights *lights, unsigned position)
{
    uint8_t bytes[IK_MAX_LIGHT_BYTES];
    lights->settings->family->pack_light(lights->settings, &lights->asked[position],
                                         lights->brightness, bytes);
    return ik_shadow_stage(&lights->shadow, position, bytes);
}

static bool ask(struct ik_lights *lights, unsigned key, const struct ik_light *light)
{
    lights->unsaved[key] |= memcmp(&lights->asked[key], light, saved_bytes_a_key(lights)) != 0;
    lights->asked[key] = *light;
    return stage(lights, key);
}

void ik_lights_adopt(struct ik_lights *lights, const uint8_t *state)
{
    size_t each = saved_bytes_a_key(lights);
    lights->brightness =
        state && state[0] <= 100 ? state[0] : lights->settings->family->default_brightness;
    lights->brightness_changed = !state;
    for (unsigned position = 0; position < lights->positions; position++) {
        struct ik_light *light = &lights->asked[position];
        *light = WHITE;
        lights->unsaved[position] = !state;
        if (state)
            memcpy(light, state + 1 + position * each, each);
        if (each < sizeof *light)
            memcpy(light->lower, light->upper, sizeof light->lower);
    }
}

static void restage_colors(struct ik_lights *lights)
{
    for (unsigned position = 0; position < lights->positions; position++)
        stage(lights, position);
    lights->colors_changed = true;
}

void ik_lights_restage(struct ik_lights *lights)
{
    restage_colors(lights);
    lights->modes_changed = has_modes(lights);
}

void ik_lights_resend(struct ik_lights *lights)
{
    ik_shadow_resend(&lights->shadow);
    memset(lights->unsaved, true, lights->positions);
    lights->brightness_changed = true;
}

void ik_lights_set_color(struct ik_lights *lights, unsigned key, const uint8_t upper[3],
                         const uint8_t lower[3])
{
    struct ik_light light = lights->asked[key];
    memcpy(light.upper, upper, sizeof light.upper);
    memcpy(light.lower, lower, sizeof light.lower);
    lights->colors_changed |= ask(lights, key, &light);
}

void ik_lights_set_brightness(struct ik_lights *lights, unsigned percent)
{
    if (percent == lights->brightness)
        return;
    lights->brightness = percent;
    lights->brightness_changed = true;
    restage_colors(lights);
}

static bool ask_mode(struct ik_lights *lights, unsigned key, unsigned which, bool on)
{
    struct ik_light light = lights->asked[key];
    unsigned off = which * IK_GROUPS;
    light.group_and_modes =
        (uint8_t)(on ? light.group_and_modes & ~off : light.group_and_modes | off);
    return ask(lights, key, &light);
}

void ik_lights_set_mode(struct ik_lights *lights, unsigned key, unsigned which, bool on)
{
    lights->modes_changed |= ask_mode(lights, key, which, on);
}

void ik_lights_set_group(struct ik_lights *lights, unsigned key, unsigned group)
{
    struct ik_light light = lights->asked[key];
    light.group_and_modes = (uint8_t)(light.group_and_modes / IK_GROUPS * IK_GROUPS + group);
    lights->modes_changed |= ask(lights, key, &light);
}

void ik_lights_set_mode_as_group(struct ik_lights *lights, unsigned key, unsigned which, bool on)
{
    if (ask_mode(lights, key, which, on))
        lights->groups_changed |= (uint16_t)(1U << ik_lights_group_of(lights, key));
}

bool ik_lights_have_changed(const struct ik_lights *lights)
{
    return lights->colors_changed || lights->modes_changed || lights->groups_changed ||
           memchr(lights->unsaved, true, lights->positions);
}

// The modes that all of a group's keys share, or -1 if they differ.
static int modes_of_group(const struct ik_lights *lights, unsigned group)
{
    int shared = -1;
    for (unsigned key = 0; key < lights->keys; key++) {
        if (ik_lights_group_of(lights, key) != group)
            continue;
        if (shared >= 0 && shared != lights->asked[key].group_and_modes)
            return -1;
        shared = lights->asked[key].group_and_modes;
    }
    return shared;
}

static void emit_modes(const struct ik_lights *lights, struct ik_program *program)
{
    bool each_key =
        lights->modes_changed || __builtin_popcount(lights->groups_changed) > MOST_GROUP_COMMANDS;
    for (unsigned group = 0; group < IK_GROUPS && !each_key; group++) {
        if (!(lights->groups_changed >> group & 1))
            continue;
        int modes = modes_of_group(lights, group);
        each_key = modes < 0;
        if (!each_key)
            ik_e3_emit_group_mode(program, lights->settings, (uint8_t)modes);
    }
    if (each_key)
        ik_e3_emit_modes(program, lights->settings);
}

static void save_state(struct ik_lights *lights, struct ik_stream *stream, unsigned address)
{
    const uint8_t brightness = (uint8_t)lights->brightness;
    if (lights->brightness_changed)
        ik_encode_save(stream, address, &brightness, 1);

    size_t each = saved_bytes_a_key(lights);
    for (unsigned position = 0; position < lights->positions; position++) {
        uint8_t span[sizeof lights->asked];
        unsigned first = position;
        for (; position < lights->positions && lights->unsaved[position]; position++)
            memcpy(span + (position - first) * each, &lights->asked[position], each);
        if (position > first)
            ik_encode_save(stream, address + 1 + first * (unsigned)each, span,
                           (position - first) * each);
    }
    memset(lights->unsaved, 0, sizeof lights->unsaved);
}

static bool any_split(const struct ik_lights *lights)
{
    for (unsigned key = 0; key < lights->keys; key++)
        if (memcmp(lights->asked[key].upper, lights->asked[key].lower, 3) != 0)
            return true;
    return false;
}

static void emit_colors(const struct ik_lights *lights, struct ik_program *program)
{
    lights->settings->family->emit_light(
        program, lights->settings, &(struct ik_lighting){lights->brightness, any_split(lights)});
}

void ik_lights_emit_all(const struct ik_lights *lights, struct ik_program *program)
{
    if (has_modes(lights))
        ik_e3_emit_modes(program, lights->settings);
    emit_colors(lights, program);
}

void ik_lights_commit(struct ik_lights *lights, struct ik_program *program,
                      struct ik_encoder *encoder, unsigned state_address)
{
    emit_modes(lights, program);
    if (lights->colors_changed)
        emit_colors(lights, program);
    ik_upload(&lights->shadow, encoder, IK_COSTS_WITHOUT_PATCHES);
    save_state(lights, encoder->stream, state_address);
    lights->colors_changed = lights->modes_changed = lights->brightness_changed = false;
    lights->groups_changed = 0;
}

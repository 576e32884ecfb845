// The backlights and modes of a port's keys: what the program asked for, and the bytes that this
// puts in the keys' buffers. What it asked for also goes into the board's saved state, because the
// buffers hold dimmed colours, from which a later program could not recover it.
#ifndef IK_PORT_LIGHTS_H
#define IK_PORT_LIGHTS_H

#include "lib/family/family.h"
#include "lib/link/encoder.h"
#include "lib/port/shadow.h"

enum { IK_MAX_PORT_KEYS = 256 };

struct ik_lights {
    const struct ik_settings *settings;
    unsigned keys;      // How many keys are wired.
    unsigned positions; // How many the port can drive. It drives them all, so all need a light.
    unsigned brightness;
    struct ik_light asked[IK_MAX_PORT_KEYS];
    struct ik_shadow shadow;

    // What has changed since the last commit.
    bool colors_changed, modes_changed, brightness_changed;
    uint16_t groups_changed;        // A bit for each group that one command can bring up to date.
    bool unsaved[IK_MAX_PORT_KEYS]; // The key's entry in the saved state is out of date.
};

// The saved state holds the brightness, and then each position's ik_light. The lower colour is left
// out for families that have none.
size_t ik_lights_state_size(const struct ik_lights *lights);
// Takes the lights over from such saved state, or makes them all white if `state` is NULL.
void ik_lights_adopt(struct ik_lights *lights, const uint8_t *state);
// Marks everything for upload, for a board that has lost its buffers and its saved state.
void ik_lights_resend(struct ik_lights *lights);
// Makes the next commit send all colours and modes to the keys.
void ik_lights_restage(struct ik_lights *lights);

void ik_lights_set_color(struct ik_lights *lights, unsigned key, const uint8_t upper[3],
                         const uint8_t lower[3]);
void ik_lights_set_brightness(struct ik_lights *lights, unsigned percent);
void ik_lights_set_mode(struct ik_lights *lights, unsigned key, unsigned which, bool on);
void ik_lights_set_group(struct ik_lights *lights, unsigned key, unsigned group);
// As ik_lights_set_mode(), when the caller sets all keys of the group alike. One command on the
// wire may then do for the whole group.
void ik_lights_set_mode_as_group(struct ik_lights *lights, unsigned key, unsigned which, bool on);

static inline unsigned ik_lights_group_of(const struct ik_lights *lights, unsigned key)
{
    return lights->asked[key].group_and_modes % IK_GROUPS;
}

// Emits the instructions that send the keys their modes and colours, as the buffers hold them.
void ik_lights_emit_all(const struct ik_lights *lights, struct ik_program *program);

bool ik_lights_have_changed(const struct ik_lights *lights);
// Adds the changes to the program, the buffers, and the saved state at `state_address`.
void ik_lights_commit(struct ik_lights *lights, struct ik_program *program,
                      struct ik_encoder *encoder, unsigned state_address);

#endif

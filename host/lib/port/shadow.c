#include "lib/port/shadow.h"

#include "generated/protocol.h"

#include <stdlib.h>
#include <string.h>

static bool has_back_buffer(const struct ik_shadow *shadow)
{
    return shadow->address < IK_PICTURE_BYTES;
}

bool ik_shadow_init(struct ik_shadow *shadow, unsigned address, unsigned length,
                    unsigned data_lines, unsigned rows)
{
    *shadow = (struct ik_shadow){address, length, data_lines, rows,
                                 .bytes = calloc((size_t)data_lines * rows, length)};
    for (unsigned row = 0; row < rows && has_back_buffer(shadow); row++)
        shadow->stale[row] = (uint16_t)((1U << data_lines) - 1);
    if (address == 0) {
        shadow->front = calloc((size_t)data_lines * rows, length);
        shadow->back = calloc((size_t)data_lines * rows, length);
    }
    return shadow->bytes && (address != 0 || (shadow->front && shadow->back));
}

void ik_shadow_release(struct ik_shadow *shadow)
{
    free(shadow->bytes);
    free(shadow->front);
    free(shadow->back);
    shadow->bytes = shadow->front = shadow->back = NULL;
}

void ik_shadow_resend(struct ik_shadow *shadow)
{
    memcpy(shadow->changed, shadow->known, sizeof shadow->changed);
    memset(shadow->front_known, 0, sizeof shadow->front_known);
    memset(shadow->back_known, 0, sizeof shadow->back_known);
}

const uint8_t *ik_shadow_bytes(const struct ik_shadow *shadow, unsigned key)
{
    return ik_keys_have(shadow, shadow->known, key) ? ik_shadow_staged(shadow, key) : NULL;
}

void ik_shadow_learn(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes)
{
    if (!ik_keys_have(shadow, shadow->known, key))
        memcpy(ik_shadow_staged(shadow, key), bytes, shadow->length);
    ik_keys_add(shadow, shadow->known, key);
}

bool ik_shadow_stage(struct ik_shadow *shadow, unsigned key, const uint8_t *bytes)
{
    if (ik_keys_have(shadow, shadow->known, key) &&
        memcmp(ik_shadow_staged(shadow, key), bytes, shadow->length) == 0)
        return false;
    memcpy(ik_shadow_staged(shadow, key), bytes, shadow->length);
    ik_keys_add(shadow, shadow->known, key);
    ik_keys_add(shadow, shadow->changed, key);
    return true;
}

bool ik_shadow_is_changed(const struct ik_shadow *shadow, unsigned key)
{
    return ik_keys_have(shadow, shadow->changed, key);
}

void ik_shadow_swap(struct ik_shadow *shadow)
{
    uint8_t *old_back = shadow->back;
    shadow->back = shadow->front;
    shadow->front = old_back;
    for (unsigned row = 0; row < shadow->rows; row++) {
        unsigned outdated =
            shadow->changed[row] | shadow->stale[row] | ~(unsigned)shadow->back_known[row];
        for (outdated &= shadow->known[row]; outdated && old_back; outdated &= outdated - 1) {
            unsigned key = row * shadow->data_lines + (unsigned)__builtin_ctz(outdated);
            memcpy(old_back + (size_t)key * shadow->length, ik_shadow_staged(shadow, key),
                   shadow->length);
        }
        shadow->back_known[row] = shadow->front_known[row];
        shadow->front_known[row] = old_back ? shadow->known[row] : 0;
        shadow->stale[row] = has_back_buffer(shadow) ? shadow->changed[row] : 0;
        shadow->changed[row] = 0;
    }
}

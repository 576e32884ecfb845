#include "family.h"

#include "util.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

static const struct ik_family *const FAMILIES[] = {&ik_sb6432, &ik_sd3624, &ik_nkk64x32,
                                                   &ik_rgb16,  &ik_lc24,   NULL};

icekeys_status ik_family_named(const struct ik_family **family, const char *name, size_t length,
                               struct ik_error *error)
{
    char known[128] = "";
    for (const struct ik_family *const *next = FAMILIES; *next; next++) {
        if (strlen((*next)->name) == length && strncasecmp((*next)->name, name, length) == 0) {
            *family = *next;
            return ICEKEYS_OK;
        }
        size_t used = strlen(known);
        snprintf(known + used, sizeof known - used, "%s%s", used ? ", " : "", (*next)->name);
    }
    return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "unknown key family \"%.*s\": choose from %s",
                   (int)IK_MIN(length, 64), name, known);
}

size_t ik_nearest_color(const uint8_t (*palette)[3], size_t count, const uint8_t rgb[3])
{
    size_t nearest = 0;
    int least = INT_MAX;
    for (size_t i = 0; i < count; i++) {
        int distance = 0;
        for (int channel = 0; channel < 3; channel++)
            distance += (palette[i][channel] - rgb[channel]) * (palette[i][channel] - rgb[channel]);
        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

// Finds a key model by the name of its family.
#include "sim/keys/key.h"

#include <string.h>

const struct key_model *key_model_named(const char *name)
{
    static const struct key_model *const models[] = {
        &key_sb6432, &key_sd3624, &key_nkk64x32, &key_rgb16, &key_lc24, &key_sd3624_legacy, NULL};
    const struct key_model *const *model = models;
    while (*model && strcmp((*model)->name, name) != 0)
        model++;
    return *model;
}

#include "fronts/companion/manifest.h"

#include "fronts/common/json_output.h"
#include "fronts/companion/button.h"

#include <libavutil/base64.h>
#include <stdio.h>
#include <stdlib.h>

static void add_preset(json_object *presets, const char *name, const icekeys_key_info *key,
                       bool prefers_bitmaps)
{
    json_object *preset = json_add_object(presets, name);
    json_add_text(preset, "colors", "hex");
    json_object_object_add(preset, "text", json_object_new_boolean(true));
    json_object *bitmap = json_add_object(preset, "bitmap");
    const struct pixels size = bitmap_size_for(key, prefers_bitmaps);
    json_add_integer(bitmap, "w", size.width);
    json_add_integer(bitmap, "h", size.height);
}

char *manifest_of(const struct share *share, bool prefers_bitmaps)
{
    json_object *manifest = json_object_new_object();
    json_object *presets = json_add_object(manifest, "stylePresets"),
                *controls = json_add_object(manifest, "controls");
    FOR_EACH_KEY_OF (share, number) {
        icekeys_key_info key = console_key_info(share->console, number);
        char id[16], size[32];
        snprintf(id, sizeof id, "%d", number);
        const struct pixels bitmap = bitmap_size_for(&key, prefers_bitmaps);
        snprintf(size, sizeof size, "%dx%d", bitmap.width, bitmap.height);
        if (json_object_object_length(presets) == 0)
            add_preset(presets, "default", &key, prefers_bitmaps);
        add_preset(presets, size, &key, prefers_bitmaps);

        json_object *control = json_add_object(controls, id);
        json_add_integer(control, "row", key.row);
        json_add_integer(control, "column", key.column);
        json_add_text(control, "stylePreset", size);
    }

    size_t length = 0;
    const char *json = json_object_to_json_string_length(manifest, JSON_C_TO_STRING_PLAIN, &length);
    char *encoded = malloc(AV_BASE64_SIZE(length));
    if (encoded)
        av_base64_encode(encoded, (int)AV_BASE64_SIZE(length), (const uint8_t *)json, (int)length);
    json_object_put(manifest);
    return encoded;
}

#include "fronts/companion/manifest.h"

#include "fronts/common/json_output.h"

#include <libavutil/base64.h>
#include <stdio.h>
#include <stdlib.h>

static json_object *add_object(json_object *parent, const char *name)
{
    json_object *child = json_object_new_object();
    json_object_object_add(parent, name, child);
    return child;
}

static void add_preset(json_object *presets, const char *name, const icekeys_key_info *key,
                       bool bitmaps)
{
    json_object *preset = add_object(presets, name);
    json_add_text(preset, "colors", "hex");
    json_object_object_add(preset, "text", json_object_new_boolean(true));
    if (bitmaps) {
        json_object *bitmap = add_object(preset, "bitmap");
        json_add_integer(bitmap, "w", key->width);
        json_add_integer(bitmap, "h", key->height);
    }
}

char *manifest_of(struct console *console, bool bitmaps)
{
    json_object *manifest = json_object_new_object();
    json_object *presets = add_object(manifest, "stylePresets"),
                *controls = add_object(manifest, "controls");
    for (int number = 0; number < console->info.keys; number++) {
        icekeys_key_info key = console_key_info(console, number);
        char id[16], size[32];
        snprintf(id, sizeof id, "%d", number);
        snprintf(size, sizeof size, "%dx%d", key.width, key.height);
        if (number == 0)
            add_preset(presets, "default", &key, bitmaps);
        add_preset(presets, size, &key, bitmaps);

        json_object *control = add_object(controls, id);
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

#include "fronts/raw_panel/identity.h"

#include "fronts/common/address.h"
#include "fronts/common/json_output.h"
#include "fronts/raw_panel/grids.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// In tenths of a millimetre. We do not know the real spacing of the keys, so these values are good
// only for a client's drawing of the panel.
enum { PITCH = 260, KEY_SIDE = 220 };

void send_identity(struct outbox *outbox, const struct share *share)
{
    char serial[80];
    snprintf(serial, sizeof serial, "%s", console_board_info(share->console, 0).device);
    make_plain_name(serial);
    outbox_add(outbox,
               "_model=CUSTOM_ICEKEYS\n_serial=%s\n_version=v%s\n_name=icekeys\n_platform=custom\n"
               "_panelType=Physical\n_support=ASCII",
               serial, ICEKEYS_VERSION);
}

void send_map(struct outbox *outbox, const struct share *share)
{
    FOR_EACH_KEY_OF (share, key)
        outbox_add(outbox, "map=%d:%d", key + 1, key + 1);
}

// The display must be the last member, because Companion's module detects the end of the topology
// by "}}}".
static json_object *describe_type(const icekeys_key_info *key)
{
    json_object *type = json_object_new_object();
    json_add_integer(type, "w", KEY_SIDE);
    json_add_integer(type, "h", KEY_SIDE);
    if (key->has_switch)
        json_add_text(type, "in", "b");
    json_add_text(type, "out", strcmp(key->family, "lc24") == 0 ? "rg" : "rgb");
    json_add_text(type, "desc", key->family);
    json_object *display = json_add_object(type, "disp");
    json_add_integer(display, "w", key->width);
    json_add_integer(display, "h", key->height);
    return type;
}

// Returns the number of the key's type, counted from 1, and adds the type if it is new.
static int number_of_type(json_object *types, const icekeys_key_info *key)
{
    json_object *type = describe_type(key), *known = NULL;
    for (int number = 1;; number++) {
        char name[16];
        snprintf(name, sizeof name, "%d", number);
        if (!json_object_object_get_ex(types, name, &known))
            json_object_object_add(types, name, known = json_object_get(type));
        if (json_object_equal(known, type)) {
            json_object_put(type);
            return number;
        }
    }
}

void send_topology(struct outbox *outbox, const struct share *share)
{
    json_object *topology = json_object_new_object(), *components = json_object_new_array();
    json_add_text(topology, "title", "icekeys");
    json_object_object_add(topology, "HWc", components);
    json_object_object_add(topology, "grids", describe_grids(share));
    json_object *types = json_add_object(topology, "typeIndex");
    FOR_EACH_KEY_OF (share, number) {
        const icekeys_key_info key = console_key_info(share->console, number);
        json_object *component = json_object_new_object();
        char name[16];
        snprintf(name, sizeof name, "Key %d", number);
        json_add_integer(component, "id", number + 1);
        json_add_integer(component, "x", key.column * PITCH + PITCH / 2);
        json_add_integer(component, "y", key.row * PITCH + PITCH / 2);
        json_add_text(component, "txt", key.name[0] ? key.name : name);
        json_add_integer(component, "type", number_of_type(types, &key));
        json_object_array_add(components, component);
    }

    const icekeys_info *info = &share->console->info;
    char *json = json_line_of(topology);
    if (json)
        outbox_add(outbox,
                   "_panelTopology_svgbase=<svg xmlns=\"http://www.w3.org/2000/svg\" "
                   "viewBox=\"0 0 %d %d\" width=\"100%%\"><rect width=\"100%%\" height=\"100%%\" "
                   "rx=\"30\" fill=\"#ddd\"/></svg>\n_panelTopology_HWC=%s",
                   info->columns * PITCH, info->rows * PITCH, json);
    else
        outbox->failure = ENOMEM;
    free(json);
}

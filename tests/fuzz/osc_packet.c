// Fuzzes the way from an OSC datagram to the scene: packets, requests and patterns. osc_packet.osc
// is its seed, a nested bundle with a message for each address.
#include "fronts/osc/scene.h"
#include "tests/fuzz/fuzz.h"

static const char *const NAMES[] = {
    "7", "cam1", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"};
enum { KEYS = sizeof NAMES / sizeof NAMES[0] };

static void take(const struct osc_message *message, struct osc_scene *scene)
{
    static struct osc_pattern pattern;
    struct osc_request request;
    struct ik_error error;
    if (osc_request_parse(&request, message, &error) != ICEKEYS_OK ||
        osc_pattern_parse(&pattern, request.keys, &error) != ICEKEYS_OK)
        return;
    if (!(request.level >= 0 && request.level <= 1) || request.plays < -1 ||
        strlen(request.text) > OSC_LONGEST_TEXT || pattern.count > OSC_MOST_ALTERNATIVES)
        abort();
    int keys[KEYS];
    size_t count = 0;
    for (int key = 0; key < KEYS; key++)
        if (osc_pattern_matches(&pattern, NAMES[key]))
            keys[count++] = key;
    osc_scene_take(scene, &request, request.text, keys, count, &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct osc_packet packet;
    struct osc_scene scene, copy;
    struct ik_error error;
    char *bytes = malloc(size);
    if (!bytes || osc_scene_init(&scene, KEYS, &error) != ICEKEYS_OK ||
        osc_scene_init(&copy, KEYS, &error) != ICEKEYS_OK)
        abort();
    if (osc_packet_parse(&packet, memcpy(bytes, data, size), size) && packet.count > 0)
        abort();
    for (size_t i = 0; i < packet.count; i++) {
        take(&packet.messages[i], &scene);
        if (i % 3 == 2)
            osc_scene_hand_over(&scene, &copy);
    }
    osc_packet_clear(&packet);
    osc_scene_release(&scene);
    osc_scene_release(&copy);
    free(bytes);
    return 0;
}

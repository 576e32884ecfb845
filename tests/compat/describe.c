// Opens a panel file on virtual boards, and prints a line for each key. Usage: describe BOARD FILE
// A later release may draw labels in another typeface, so a picture is described only by the first
// key that shows the same one. A key whose name begins with "exact" also gets its picture's hash.
#include "icekeys_media.h"
#include "tests/support/pictures.h"

#include <inttypes.h>

static int first_with_picture(const uint64_t *digests, int key)
{
    int first = 0;
    while (digests[first] != digests[key])
        first++;
    return digests[key] == DIGEST_OF_NOTHING ? -1 : first;
}

static void describe_key(icekeys *panel, int number, uint64_t *digests)
{
    icekeys_key_info key = key_info_of(panel, number);
    icekeys_sim_view view = view_of(panel, number);
    digests[number] = view.picture_digest;
    printf("%d \"%s\" %s on %d.%d at %d,%d turned %d: %dx%d+%d+%d", number, key.name, key.family,
           key.board, key.port, key.column, key.row, key.rotation, key.width, key.height, key.x,
           key.y);
    printf(", %u Hz, %u bits, %.1f/s, switch %d, modes %d, color %d,%d,%d, picture of key %d",
           key.clock_hz, key.picture.wire_bits + key.color.wire_bits, key.picture.most_a_second,
           key.has_switch, key.has_modes, view.upper_color[0], view.upper_color[1],
           view.upper_color[2], first_with_picture(digests, number));
    if (strncmp(key.name, "exact", 5) == 0)
        printf(", %016" PRIx64, view.picture_digest);
    putchar('\n');
}

int main(int argc, char **argv)
{
    static uint64_t digests[4096];
    icekeys *panel = NULL;
    require(argc == 3, "usage: describe BOARD FILE");
    const icekeys_options options = {sizeof options, .device = text_of("sim:%s", argv[1])};
    if (icekeys_open_file(&panel, argv[2], &options, false) != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", icekeys_media_error(NULL));
        return 1;
    }
    commit_and_wait(panel);
    icekeys_info info = info_of(panel);
    printf("%d boards, %d keys, %dx%d pixels\n", info.boards, info.keys, info.width, info.height);
    for (int key = 0; key < info.keys; key++)
        describe_key(panel, key, digests);
    close_panel(panel);
    return 0;
}

// A menu of four keys that highlights the one pressed last, until Quit is pressed.
//
// Usage: menu [DEVICE]
#include <icekeys_media.h>
#include <stdio.h>

static const char *const ITEMS[] = {"Camera", "Slides", "Video", "Quit"};
enum { QUIT = 3 };

static icekeys_status draw(icekeys *panel, icekeys_media *media, int chosen)
{
    for (int key = 0; key <= QUIT; key++) {
        const icekeys_label_options options = {.size = sizeof options, .invert = key == chosen};
        icekeys_draw_label(media, &key, 1, ITEMS[key], &options);
        icekeys_set_color(panel, key, key == chosen ? 0 : 255, 255, key == chosen ? 0 : 255);
    }
    return icekeys_commit(panel);
}

int main(int argc, char **argv)
{
    icekeys *panel = NULL;
    if (icekeys_open(&panel, argc > 1 ? argv[1] : NULL, "sb6432:4x1") != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", icekeys_error(NULL));
        return 1;
    }
    icekeys_media *media = icekeys_media_new(panel);
    icekeys_event event;
    int result = draw(panel, media, 0);
    while (result >= 0 && (result = icekeys_next_event(panel, &event, ICEKEYS_NO_TIMEOUT)) > 0) {
        if (event.type != ICEKEYS_EVENT_DOWN)
            continue;
        puts(ITEMS[event.key]);
        if (event.key == QUIT)
            break;
        result = draw(panel, media, event.key);
    }
    if (result < 0)
        fprintf(stderr, "%s\n", icekeys_error(panel));
    icekeys_media_free(media);
    return icekeys_close(panel) != ICEKEYS_OK || result < 0;
}

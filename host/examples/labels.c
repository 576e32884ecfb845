// Draws a label and a scrolling line with libicekeys-media.
//
// Usage: labels [DEVICE]
#include <icekeys_media.h>
#include <stdio.h>

static int draw(icekeys *panel, icekeys_media *media)
{
    const icekeys_label_options scrolling = {.size = sizeof scrolling, .scroll = true};
    int result = icekeys_draw_label(media, (int[]){0}, 1, "Caméra 1", NULL);
    if (result == ICEKEYS_OK)
        result = icekeys_draw_label(media, (int[]){1}, 1, "On air", &scrolling);

    uint64_t next_us = 0;
    while (result >= 0 && (result = icekeys_media_tick(media, &next_us)) > 0)
        icekeys_sleep_until(panel, next_us);
    if (result < 0)
        fprintf(stderr, "%s\n", icekeys_media_error(media));
    return result;
}

int main(int argc, char **argv)
{
    icekeys *panel = NULL;
    if (icekeys_open(&panel, argc > 1 ? argv[1] : NULL, "sb6432:2x1") != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", icekeys_error(NULL));
        return 1;
    }
    icekeys_media *media = icekeys_media_new(panel);
    int result = draw(panel, media);
    icekeys_media_free(media);
    return icekeys_close(panel) != ICEKEYS_OK || result < 0;
}

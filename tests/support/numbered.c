#include "tests/support/numbered.h"

enum { COLUMN_PIXELS = 4, PATIENCE_US = 60000000 };

void play_numbered(struct studio studio, const char *path, icekeys_picture_options options)
{
    options.size = sizeof options;
    options.fit = ICEKEYS_FIT_STRETCH;
    options.treatment = ICEKEYS_AS_PHOTO;
    options.threshold = 50;
    assert_drawn(studio, icekeys_play_clip(studio.media, (int[]){0}, 1, path, &options));
}

int number_shown(struct studio studio)
{
    struct ink ink = ink_of(shown_on(studio, 0));
    return ink.count > 0 ? ink.left / COLUMN_PIXELS : -1;
}

icekeys_media_stats media_stats(struct studio studio)
{
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(studio.media, &stats);
    return stats;
}

static void tick_once(struct studio studio, uint64_t began_us, const char *awaited)
{
    uint64_t next_us = 0;
    int going = icekeys_media_tick(studio.media, &next_us);
    require(going > 0, "the clip ended before %s: %s", awaited, icekeys_media_error(studio.media));
    require(ik_monotonic_us() < began_us + PATIENCE_US, "%s did not come; frame %d is shown",
            awaited, number_shown(studio));
    assert_ok(studio.panel, icekeys_sleep_until(studio.panel, next_us));
}

void tick_until_frame(struct studio studio, int number)
{
    for (uint64_t began_us = ik_monotonic_us(); number_shown(studio) != number;)
        tick_once(studio, began_us, text_of("frame %d", number));
}

void tick_until_warning(struct studio studio, const char *text)
{
    for (uint64_t began_us = ik_monotonic_us();;) {
        tick_once(studio, began_us, text);
        const char *warning = icekeys_media_warning(studio.media);
        require(!warning || !strstr(warning, "secret"), "%s", warning);
        if (warning && strstr(warning, text))
            return;
    }
}

// Plays a clip on virtual walls that take no time, and prints as JSON how fast the host is. The CPU
// time is that of the whole process. With "loop", it leaves the first pass out.
// Usage: host_clip DEVICE KEYS CLIP ordered|diffusion|light-keys|loop
#include "base/util.h"
#include "icekeys_media.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LATER_PASSES = 10 };

struct reading {
    double frames, seconds, cpu_seconds;
};

static struct reading read_clocks(const icekeys_media *media)
{
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(media, &stats);
    return (struct reading){(double)stats.frames_shown, (double)ik_monotonic_us() / 1e6,
                            (double)clock() / CLOCKS_PER_SEC};
}

// Returns what has been added between the start, or the end of `skipped` frames, and the end.
static struct reading play(icekeys *panel, const char *clip, icekeys_picture_options options,
                           double skipped)
{
    icekeys_media *media = icekeys_media_new(panel);
    struct reading start = read_clocks(media);
    int going = icekeys_play_clip(media, NULL, 0, clip, &options) == ICEKEYS_OK ? 1 : -1;
    for (uint64_t next_us = 0; going > 0;) {
        going = icekeys_media_tick(media, &next_us);
        if (start.frames < skipped)
            start = read_clocks(media);
    }
    if (going < 0 || icekeys_wait_shown(panel, ICEKEYS_NO_TIMEOUT) != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", going < 0 ? icekeys_media_error(media) : icekeys_error(panel));
        exit(1);
    }
    const struct reading end = read_clocks(media);
    icekeys_media_free(media);
    return (struct reading){end.frames - start.frames, end.seconds - start.seconds,
                            end.cpu_seconds - start.cpu_seconds};
}

int main(int argc, char **argv)
{
    icekeys *panel = NULL;
    if (argc != 5 ||
        icekeys_open_with(&panel, &(icekeys_options){sizeof(icekeys_options), argv[1], argv[2],
                                                     .sim_instant = true}) != ICEKEYS_OK) {
        fprintf(stderr, "%s\n", argc == 5 ? icekeys_error(NULL) : "see the top of host_clip.c");
        return 1;
    }
    icekeys_picture_options options = {
        sizeof options, .fit = ICEKEYS_FIT_FILL, .fps = ICEKEYS_FPS_MAX,
        .dither =
            strcmp(argv[4], "diffusion") == 0 ? ICEKEYS_DITHER_DIFFUSION : ICEKEYS_DITHER_ORDERED,
        .light_keys = strcmp(argv[4], "light-keys") == 0};
    struct reading run = play(panel, argv[3], options, 0);
    if (strcmp(argv[4], "loop") == 0) {
        options.loops = 1 + LATER_PASSES;
        run = play(panel, argv[3], options, run.frames);
    }
    printf("{\"frames\":%.0f,\"frames_per_s\":%.1f,\"cpu_ms\":%.3f}\n", run.frames,
           run.frames / run.seconds, 1e3 * run.cpu_seconds / run.frames);
    return icekeys_close(panel) != ICEKEYS_OK;
}

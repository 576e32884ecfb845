// How many cores a clip keeps busy on its way to the bits of 1,024 keys: video_cores FILE...
#include "base/util.h"
#include "media/decode/clip.h"
#include "media/picture/dither.h"
#include "media/picture/scaler.h"

#include <libgen.h>

static icekeys_status measure(char *path, struct ik_canvas *canvas, struct ik_error *error)
{
    const struct ik_scale_options framing = {
        .fit = ICEKEYS_FIT_FILL, .orientation = 1, .is_video = true, .is_footage = true};
    struct ik_scaler scaler = {0};
    struct ik_clip *clip = NULL;
    uint64_t began_us = ik_monotonic_us();
    clock_t cpu_before = clock();
    int frames = 0;
    IK_TRY(ik_clip_open(&clip, path, IK_UNTIL_A_SIGNAL, error));
    do {
        IK_TRY(ik_scaler_draw(&scaler, clip->picture.frame, &framing, canvas, error));
        ik_dither(canvas, ICEKEYS_DITHER_ORDERED);
        frames++;
    } while (ik_clip_next(clip, error) > 0);
    double seconds = (double)(ik_monotonic_us() - began_us) / 1e6;
    printf("| %s | %.0f | %.2f |\n", basename(path), frames / seconds,
           (double)(clock() - cpu_before) / CLOCKS_PER_SEC / seconds);
    ik_clip_close(clip);
    ik_scaler_release(&scaler);
    return error->status;
}

int main(int argc, char **argv)
{
    static struct ik_canvas canvas;
    struct ik_error error = {0};
    icekeys_status status = ik_canvas_init(&canvas, 2048, 1024, &error);
    puts("| To the bits of 1,024 keys, with no board | Frames/s | Cores in use |\n|---|--:|--:|");
    for (int i = 1; i < argc && status == ICEKEYS_OK; i++)
        status = measure(argv[i], &canvas, &error);
    if (status != ICEKEYS_OK)
        fprintf(stderr, "%s\n", error.text);
    return status != ICEKEYS_OK;
}

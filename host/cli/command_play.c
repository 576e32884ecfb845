// show and play.
#include "cli.h"
#include "clip.h"
#include "dither.h"
#include "scaler.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>

// However late the frames are, one gets through this often.
enum { LONGEST_FREEZE_US = 100000 };

struct player {
    struct cli *cli;
    struct ik_clip *clip;
    struct ik_scaler scaler;
    struct ik_canvas canvas;
    int key, dither;
    bool in_region;
    int left, top;

    double fps; // 0 for the file's own timing, and INFINITY for max.
    bool loop;

    uint64_t began_us, lap_us, last_shown_us;
    uint64_t shown, dropped;
};

static icekeys_status prepare_region(struct player *player, const char *text)
{
    struct cli *cli = player->cli;
    long numbers[4] = {0};
    const char *rest = text;
    for (size_t i = 0; i < 4 && rest; i++) {
        char *end = NULL;
        numbers[i] = strtol(rest, &end, 10);
        bool good = isdigit((unsigned char)*rest) && *end == "x++"[i] &&
                    numbers[i] <= ICEKEYS_MAX_KEY_WIDTH && (i >= 2 || numbers[i] > 0);
        rest = good ? end + 1 : NULL;
    }
    if (!rest || player->key == ICEKEYS_ALL_KEYS)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "--region %s is not a part of a key: write --key N --region WxH+X+Y", text);
    player->in_region = true;
    player->left = (int)numbers[2];
    player->top = (int)numbers[3];
    return ik_canvas_init(&player->canvas, (int)numbers[0], (int)numbers[1], &cli->error);
}

static icekeys_status prepare(struct player *player)
{
    static const char *const dithers[] = {"none", "ordered", "diffusion", NULL};
    struct cli *cli = player->cli;
    IK_TRY(option_choice(&cli->arguments, OPTION_DITHER, dithers, &player->dither, &cli->error));
    IK_TRY(ik_clip_open(&player->clip, cli->arguments.words[1], &cli->error));
    if (player->loop && !player->clip->input.seekable)
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "--loop cannot read %s twice: save it to a file first",
                       player->clip->input.name);

    IK_TRY(cli_open_key(cli, &player->key));
    if (cli->arguments.values[OPTION_REGION])
        return prepare_region(player, cli->arguments.values[OPTION_REGION]);
    if (player->key == ICEKEYS_ALL_KEYS)
        return ik_canvas_init(&player->canvas, cli->info.width, cli->info.height, &cli->error);
    icekeys_key_info key = cli_key_info(cli, player->key);
    return ik_canvas_init(&player->canvas, key.width, key.height, &cli->error);
}

static void release(struct player *player)
{
    ik_clip_close(player->clip);
    ik_scaler_release(&player->scaler);
    ik_canvas_release(&player->canvas);
}

static icekeys_status stage_frame(struct player *player)
{
    struct cli *cli = player->cli;
    const struct ik_canvas *canvas = &player->canvas;
    IK_TRY(ik_scaler_draw(&player->scaler, player->clip->frame, &player->canvas, &cli->error));
    ik_dither(&player->canvas, (enum ik_dither)player->dither);
    if (player->in_region)
        return cli_check(cli, icekeys_set_region(cli->panel, player->key, player->left, player->top,
                                                 canvas->width, canvas->height, canvas->bits,
                                                 canvas->bits_stride));
    if (player->key == ICEKEYS_ALL_KEYS)
        return cli_check(cli,
                         icekeys_set_panel_picture(cli->panel, canvas->bits, canvas->bits_stride));
    return cli_check(
        cli, icekeys_set_picture(cli->panel, player->key, canvas->bits, canvas->bits_stride));
}

static icekeys_status show_frame(struct player *player, uint64_t due_us)
{
    struct cli *cli = player->cli;
    IK_TRY(stage_frame(player));
    IK_TRY(cli_sleep_until(cli, due_us));
    IK_TRY(cli_check(cli, icekeys_commit(cli->panel)));
    player->shown++;
    player->last_shown_us = icekeys_time_us(cli->panel);
    return ICEKEYS_OK;
}

icekeys_status command_show(struct cli *cli)
{
    struct player player = {.cli = cli, .dither = IK_DITHER_DIFFUSION};
    icekeys_status status = prepare(&player);
    if (status == ICEKEYS_OK)
        status = show_frame(&player, 0);
    release(&player);
    return status;
}

struct span {
    uint64_t start_us, end_us;
};

// When the current frame belongs on the keys. Each time is counted from the beginning, so
// that no error adds up. A frame with no time of its own is due at once, and never late.
static struct span frame_span(const struct player *player)
{
    const struct ik_clip *clip = player->clip;
    if (isinf(player->fps) || (player->fps == 0 && !clip->timed))
        return (struct span){0, UINT64_MAX};
    if (player->fps == 0)
        return (struct span){player->lap_us + clip->start_us,
                             player->lap_us + clip->start_us + clip->duration_us};
    double frames = (double)(player->shown + player->dropped);
    return (struct span){player->began_us + (uint64_t)(frames * 1e6 / player->fps),
                         player->began_us + (uint64_t)((frames + 1) * 1e6 / player->fps)};
}

// Dropping a frame helps only if there is a newer one to show.
static bool should_drop(const struct player *player, struct span span)
{
    uint64_t now = icekeys_time_us(player->cli->panel);
    return now >= span.end_us && now - player->last_shown_us < LONGEST_FREEZE_US &&
           !ik_input_would_block(&player->clip->input);
}

// The first commit may have to start the keys up, so the clock begins once that is shown.
static icekeys_status show_first_frame(struct player *player)
{
    struct cli *cli = player->cli;
    IK_TRY(show_frame(player, 0));
    IK_TRY(cli_check(cli, icekeys_wait_shown(cli->panel, ICEKEYS_NO_TIMEOUT)));
    player->began_us = player->lap_us = icekeys_time_us(cli->panel);
    return ICEKEYS_OK;
}

// 1 for a new frame, 0 at the end, or an error.
static int advance(struct player *player)
{
    struct ik_clip *clip = player->clip;
    int result = cli_interrupted() ? 0 : ik_clip_next(clip, &player->cli->error);
    if (result != 0 || !player->loop || cli_interrupted())
        return result;
    player->lap_us += clip->start_us + clip->duration_us;
    IK_TRY(ik_clip_rewind(clip, &player->cli->error));
    return 1;
}

static icekeys_status play(struct player *player)
{
    struct cli *cli = player->cli;
    IK_TRY(show_first_frame(player));

    bool behind = false;
    int result = 0;
    while ((result = advance(player)) > 0) {
        struct span span = frame_span(player);
        behind = should_drop(player, span);
        if (behind)
            player->dropped++;
        else
            IK_TRY(show_frame(player, span.start_us));
    }
    IK_TRY((icekeys_status)result);
    if (behind) {
        player->dropped--;
        IK_TRY(show_frame(player, 0));
    }

    IK_TRY(cli_check(cli, icekeys_wait_shown(cli->panel, ICEKEYS_NO_TIMEOUT)));
    double seconds = (double)(icekeys_time_us(cli->panel) - player->began_us) / 1e6;
    printf("%llu frame%s shown, %llu dropped", (unsigned long long)player->shown,
           player->shown == 1 ? "" : "s", (unsigned long long)player->dropped);
    if (player->shown > 1 && seconds > 0)
        printf(", %.1f frames/s in %s", (double)(player->shown - 1) / seconds, cli_clock_name(cli));
    putchar('\n');
    return ICEKEYS_OK;
}

static icekeys_status parse_fps(struct cli *cli, double *fps)
{
    const char *text = cli->arguments.values[OPTION_FPS];
    if (!text || strcasecmp(text, "max") == 0) {
        *fps = text ? INFINITY : 0;
        return ICEKEYS_OK;
    }
    char *end = NULL;
    *fps = strtod(text, &end);
    if (*end || !(*fps >= 0.001 && *fps <= 100000))
        return ik_fail(&cli->error, ICEKEYS_ERROR_ARGUMENT,
                       "--fps %s is out of range: give a number from 0.001 to 100000, or max",
                       text);
    return ICEKEYS_OK;
}

icekeys_status command_play(struct cli *cli)
{
    struct player player = {.cli = cli,
                            .dither = IK_DITHER_ORDERED,
                            .loop = cli->arguments.values[OPTION_LOOP] != NULL};
    IK_TRY(parse_fps(cli, &player.fps));
    icekeys_status status = prepare(&player);
    if (status == ICEKEYS_OK) {
        cli_catch_signals();
        status = play(&player);
    }
    release(&player);
    return status;
}

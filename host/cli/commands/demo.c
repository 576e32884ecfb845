// The demo command, which plays an animation as fast as possible and prints the frame rate.
#include "cli/commands/commands.h"
#include "cli/commands/demo_motifs.h"
#include "cli/view/terminal.h"
#include "console/signals.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

// The demo is short in simulated time, which passes slowly. Real keys need seconds to be seen.
enum { VIRTUAL_DEMO_US = 250000, REAL_DEMO_US = 5000000, TURNS = 2 };
enum { FRAMES_A_COLOR = 16, FRAMES_A_DRAWING = 4 };

static icekeys_status stage_key(struct console *console, int key, double progress, bool new_color)
{
    icekeys_key_info info = console_key_info(console, key);
    const icekeys_picture_options options = {sizeof options, .dither = ICEKEYS_DITHER_ORDERED};
    struct motif_picture picture = {.width = info.width, .height = info.height};
    draw_motif(&picture, key, 2 * M_PI * TURNS * progress);
    IK_TRY(console_check_media(
        console, icekeys_draw_pixels(console->media, &key, 1, picture.rgb[0][0], info.width,
                                     info.height, sizeof picture.rgb[0], &options)));
    if (!new_color)
        return ICEKEYS_OK;

    uint8_t rgb[3];
    wheel_color(progress +
                    (double)(info.column + info.row) / (console->info.columns + console->info.rows),
                rgb);
    return console_check(console, icekeys_set_color(console->panel, key, rgb[0], rgb[1], rgb[2]));
}

static icekeys_status print_rate(struct console *console, uint64_t frames, double seconds)
{
    if (!console->info.simulated) {
        printf("%llu frames on %d keys: %.1f frames/s, in %s\n", (unsigned long long)frames,
               console->info.keys, (double)frames / seconds, console_clock_name(console));
        return ICEKEYS_OK;
    }
    icekeys_sim_view view = {.size = sizeof view};
    IK_TRY(console_check(console, icekeys_sim_get_view(console->panel, 0, &view)));
    if (view.pictures < 2)
        return ICEKEYS_OK;
    double rate =
        1e9 * (double)(view.pictures - 1) / (double)(view.last_picture_ns - view.first_picture_ns);
    printf("%llu frames on %d keys at %.4g MHz: %.1f frames/s, or %.0f key pictures/s.\n"
           "Measured at the pins, in simulated time. The glass itself is far slower.\n",
           (unsigned long long)view.pictures, console->info.keys, view.clock_hz / 1e6, rate,
           rate * console->info.keys);
    return ICEKEYS_OK;
}

static icekeys_status animate(struct console *console)
{
    struct terminal terminal = {0};
    bool live = console->info.simulated && isatty(STDOUT_FILENO);
    double length_us = console->info.simulated ? VIRTUAL_DEMO_US : REAL_DEMO_US;
    double shortest_frame_us = 1e6 / console_key_info(console, 0).picture.most_a_second;
    uint64_t began = icekeys_time_us(console->panel), frames = 0;

    // Simulated time passes only while a call blocks, so there progress is counted in frames.
    for (double progress = 0; progress < 1 && !was_interrupted(); frames++) {
        for (int key = 0; key < console->info.keys; key++)
            IK_TRY(stage_key(console, key, progress, frames % FRAMES_A_COLOR == 0));
        IK_TRY(console_check(console, icekeys_commit(console->panel)));
        if (live && frames % FRAMES_A_DRAWING == 0)
            IK_TRY(terminal_draw(&terminal, console));
        progress = console->info.simulated
                       ? progress + shortest_frame_us / length_us
                       : (double)(icekeys_time_us(console->panel) - began) / length_us;
    }

    IK_TRY(console_wait_shown(console));
    if (console->info.simulated)
        IK_TRY(terminal_draw(&terminal, console));
    return print_rate(console, frames, (double)(icekeys_time_us(console->panel) - began) / 1e6);
}

icekeys_status command_demo(struct cli *cli)
{
    cli->exact_time = true;
    IK_TRY(cli_open_keys(cli));
    catch_signals();
    return animate(&cli->console);
}

// A clip that repeats is decoded once, and then replayed from memory.
#include "media/play/context.h"
#include "media/play/track.h"
#include "tests/support/picture_files.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

#include <unistd.h>

enum { FRAMES = 5 };

// Writes frames of different lengths, and waits until the file's times can be trusted.
static void write_clip(const char *path, struct picture pictures[FRAMES])
{
    struct gif_frame frames[FRAMES];
    for (int i = 0; i < FRAMES; i++)
        frames[i] =
            (struct gif_frame){pictures[i] = random_picture(32, 16), 0, 0, GIF_KEEP, 20 + 10 * i};
    write_gif(path, frames, FRAMES);
    for (struct ik_file_version version; !ik_file_version_of(path, &version);)
        usleep(10000);
}

static const struct ik_recording *recording_of(struct studio studio)
{
    return &studio.media->tracks->recording;
}

static icekeys_media_stats stats_of_media(struct studio studio)
{
    icekeys_media_stats stats = {.size = sizeof stats};
    icekeys_media_get_stats(studio.media, &stats);
    return stats;
}

// Plays until this many frames have been shown or dropped. After each tick, the host is away for
// `away_us`.
static void play_until(struct studio studio, uint64_t frames, uint64_t away_us)
{
    for (uint64_t next_us = 0;
         stats_of_media(studio).frames_shown + stats_of_media(studio).frames_dropped < frames;) {
        assert_ok(studio.panel,
                  icekeys_sleep_until(studio.panel,
                                      IK_MAX(next_us, icekeys_time_us(studio.panel) + away_us)));
        assert_true(icekeys_media_tick(studio.media, &next_us) > 0);
    }
    assert_ok(studio.panel, icekeys_wait_shown(studio.panel, ICEKEYS_NO_TIMEOUT));
}

static void later_passes_show_the_same_frames_at_the_same_times(void **state)
{
    struct picture pictures[2][FRAMES];
    write_clip("a.gif", pictures[0]);
    write_clip("b.gif", pictures[1]);
    struct studio studio = studio_open("rgb16:1x1");
    const icekeys_picture_options thrice = {sizeof thrice, .loops = 3};
    assert_drawn(studio, icekeys_play_clips(studio.media, NULL, 0,
                                            (const char *[]){"a.gif", "b.gif"}, 2, &thrice));
    uint64_t digest = DIGEST_OF_NOTHING;
    for (int frame = 0; frame < 3 * 2 * FRAMES; frame++)
        digest = add_to_digest(digest, pictures[frame / FRAMES % 2][frame % FRAMES]);
    // Six clips of 200 ms, less the last frame's 60 ms.
    assert_in_range(play_out(studio), 1140000, 1146000);
    assert_int_equal(view_of(studio.panel, 0).picture_digest, digest);
    studio_close(studio);
}

static struct studio start_loop(const char *path, icekeys_picture_options options)
{
    struct studio studio = studio_open("rgb16:1x1");
    options.size = sizeof options;
    options.loop = true;
    assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, path, &options));
    return studio;
}

static void the_decoder_is_freed_and_a_changed_file_is_read_again(void **state)
{
    struct picture before[FRAMES], after[FRAMES];
    write_clip("clip.gif", before);
    struct studio studio = start_loop("clip.gif", (icekeys_picture_options){0});
    play_until(studio, FRAMES + 2, 0);
    assert_null(studio.media->tracks->clip->decoder.state);
    assert_same_picture(shown_on(studio, 0), before[1]);
    write_clip("clip.gif", after);
    play_until(studio, 2 * FRAMES + 2, 0);
    assert_same_picture(shown_on(studio, 0), after[1]);
    play_until(studio, 3 * FRAMES + 3, 0);
    assert_int_equal(recording_of(studio)->state, IK_REPLAYING);
    assert_same_picture(shown_on(studio, 0), after[2]);
    studio_close(studio);
}

static void frames_that_a_slow_host_dropped_are_drawn_in_later_passes(void **state)
{
    struct picture pictures[FRAMES];
    write_clip("clip.gif", pictures);
    struct studio studio = start_loop("clip.gif", (icekeys_picture_options){.fps = 100});
    play_until(studio, 3 * FRAMES + 2, 25000);
    assert_true(stats_of_media(studio).frames_dropped >= FRAMES);
    assert_int_equal(recording_of(studio)->state, IK_REPLAYING);
    play_until(studio, 5 * FRAMES, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
        play_until(studio, 5 * FRAMES + (uint64_t)frame + 1, 0);
        assert_same_picture(shown_on(studio, 0), pictures[frame]);
    }
    studio_close(studio);
}

static void the_keys_colours_are_replayed_too(void **state)
{
    shell_ok("printf 'P6 1 1 255\\n\\377\\0\\0P6 1 1 255\\n\\0\\377\\0' >lights.ppm; sleep 0.1");
    struct studio studio = start_loop(
        "lights.ppm",
        (icekeys_picture_options){.fps = 100, .fit = ICEKEYS_FIT_FILL, .light_keys = true});
    play_until(studio, 6, 0);
    assert_int_equal(recording_of(studio)->state, IK_REPLAYING);
    for (uint64_t frame = 6; frame < 8; frame++) {
        play_until(studio, frame + 1, 0);
        assert_memory_equal(view_of(studio.panel, 0).upper_color,
                            frame % 2 ? "\0\xFF\0" : "\xFF\0\0", 3);
    }
    studio_close(studio);
}

static void all_recordings_together_keep_to_their_limit(void **state)
{
    const struct ik_target target = {.buffer_count = 1,
                                     .buffers[0].canvas = {.height = 1024, .bits_stride = 1023}};
    struct ik_recording recordings[2] = {{0}};
    for (int round = 0; round < 2; round++) {
        int frames = 0;
        for (size_t i = 0; i < 2; i++)
            ik_recording_begin(&recordings[i], &target, 1);
        for (; recordings[0].state == IK_FIRST_PASS && recordings[1].state == IK_FIRST_PASS;
             frames++)
            ik_recording_advance(&recordings[frames % 2], false, (struct ik_frame_timing){0});
        assert_int_equal(frames, (IK_MOST_RECORDED_BYTES >> 20) + 1);
    }
    ik_recording_release(&recordings[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(later_passes_show_the_same_frames_at_the_same_times),
        cmocka_unit_test(the_decoder_is_freed_and_a_changed_file_is_read_again),
        cmocka_unit_test(frames_that_a_slow_host_dropped_are_drawn_in_later_passes),
        cmocka_unit_test(the_keys_colours_are_replayed_too),
        cmocka_unit_test(all_recordings_together_keep_to_their_limit),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

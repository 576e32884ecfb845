// Tests the playing of clips, in simulated time.
#include "tests/support/numbered.h"
#include "tests/support/picture_files.h"
#include "tests/support/shell.h"
#include "tests/support/studio.h"

static struct picture block(int width, int height)
{
    struct picture picture = blank_picture(width, height);
    memset(picture.bits, 0xFF, picture.stride * height);
    return picture;
}

// Returns the last frame.
static struct picture write_clip(const char *path, size_t count, int delay_ms)
{
    struct gif_frame frames[64];
    for (size_t i = 0; i < count; i++)
        frames[i] = (struct gif_frame){random_picture(32, 16), 0, 0, GIF_KEEP, delay_ms};
    write_gif(path, frames, count);
    return frames[count - 1].picture;
}

static void disposed_frames_leave_no_trail(void **state)
{
    struct studio studio = studio_open("rgb16:1x1");
    for (enum gif_disposal disposal = GIF_KEEP; disposal <= GIF_TO_PREVIOUS; disposal++) {
        const struct gif_frame frames[] = {{blank_picture(32, 16), 0, 0, GIF_KEEP, 20},
                                           {block(4, 4), 2, 2, disposal, 20},
                                           {block(4, 4), 10, 2, disposal, 20},
                                           {block(4, 4), 18, 2, disposal, 20}};
        write_gif("ball.gif", frames, IK_COUNT(frames));
        assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, "ball.gif", NULL));
        play_out(studio);
        assert_int_equal(ink_of(shown_on(studio, 0)).count, disposal == GIF_KEEP ? 48 : 16);
    }
    studio_close(studio);
}

static void frames_without_a_delay_last_as_in_a_browser(void **state)
{
    struct studio studio = studio_open("nkk64x32:1x1");
    for (int delay_ms = 0; delay_ms <= 10; delay_ms += 10) {
        write_clip("hasty.gif", 4, delay_ms);
        assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, "hasty.gif", NULL));
        assert_in_range(play_out(studio), 300000, 340000);
    }
    studio_close(studio);
}

static void a_clip_on_several_keys_keeps_its_time_without_drift(void **state)
{
    write_clip("clip.gif", 41, 30);
    struct studio studio = studio_open("sb6432:4x1");
    assert_drawn(studio, icekeys_play_clip(studio.media, (int[]){0, 1, 3}, 3, "clip.gif", NULL));
    assert_in_range(play_out(studio), 1200000, 1206000);
    assert_int_equal(media_stats(studio).frames_shown, 41);
    assert_int_equal(view_of(studio.panel, 0).picture_digest,
                     view_of(studio.panel, 3).picture_digest);
    assert_int_equal(ink_of(shown_on(studio, 2)).count, 0);
    studio_close(studio);
}

static void different_clips_play_on_different_keys_at_once(void **state)
{
    struct picture first = write_clip("a.gif", 3, 20), second = write_clip("b.gif", 2, 30);
    const char *summary = shell_ok("icekeys --sim icebreaker --keys rgb16:3x1 --snapshot panel.png "
                                   "play a.gif --key 0,2 b.gif --key 1");
    assert_contains(summary, "5 frames shown, 0 dropped");
    struct picture shown = read_snapshot("panel.png", 32, 16);
    for (int key = 0; key < 3; key++)
        assert_same_picture(part_of(shown, 32 * key, 0, 32, 16), key == 1 ? second : first);
    assert_fails(
        2, "each clip needs one --key", "a.gif",
        "icekeys --sim icebreaker --keys rgb16:3x1 play a.gif --key 0 b.gif --key 1 a.gif");
}

static void clips_play_in_turn_and_as_often_as_asked(void **state)
{
    write_clip("a.gif", 3, 20);
    struct picture last = write_clip("b.gif", 2, 30);
    struct studio studio = studio_open("rgb16:1x1");
    const icekeys_picture_options twice = {sizeof twice, .loops = 2};
    assert_drawn(studio, icekeys_play_clips(studio.media, NULL, 0,
                                            (const char *[]){"a.gif", "b.gif"}, 2, &twice));
    assert_in_range(play_out(studio), 210000, 216000);
    assert_int_equal(media_stats(studio).frames_shown, 10);
    assert_same_picture(shown_on(studio, 0), last);

    assert_int_equal(
        icekeys_play_clips(studio.media, NULL, 0, (const char *[]){"a.gif", "gone.gif"}, 2, NULL),
        ICEKEYS_ERROR_FILE);
    assert_same_picture(shown_on(studio, 0), last);
    studio_close(studio);
    assert_contains(
        shell_ok("icekeys --sim icebreaker --keys rgb16:1x1 play a.gif b.gif --loops 3"),
        "15 frames shown");
}

static void a_time_limit_ends_a_loop_or_a_long_frame(void **state)
{
    struct studio studio = studio_open("rgb16:1x1");
    const icekeys_picture_options limited = {sizeof limited, .loop = true, .duration_ms = 250};
    for (int delay_ms = 20; delay_ms <= 2000; delay_ms *= 100) {
        write_clip("clip.gif", 3, delay_ms);
        assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, "clip.gif", &limited));
        assert_int_equal(media_stats(studio).looping, 0);
        assert_in_range(play_out(studio), 250000, 256000);
    }
    studio_close(studio);
}

static void an_animated_webp_plays_every_frame_in_its_time(void **state)
{
    struct picture last = write_clip("clip.gif", 4, 50);
    shell_ok("ffmpeg -v error -y -i clip.gif -c:v libwebp_anim -lossless 1 clip.webp");
    struct studio studio = studio_open("rgb16:1x1");
    assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, "clip.webp", NULL));
    assert_in_range(play_out(studio), 150000, 156000);
    assert_int_equal(media_stats(studio).frames_shown, 4);
    assert_same_picture(shown_on(studio, 0), last);
    studio_close(studio);
}

static void a_still_gif_in_parts_is_shown_whole(void **state)
{
    struct studio studio = studio_open("rgb16:1x1");
    for (int delay_ms = 0; delay_ms <= 20; delay_ms += 20) {
        const struct gif_frame parts[] = {{blank_picture(32, 16), 0, 0, GIF_KEEP, 0},
                                          {block(4, 4), 2, 2, GIF_KEEP, delay_ms},
                                          {block(4, 4), 10, 2, GIF_KEEP, 0}};
        write_gif("parts.gif", parts, IK_COUNT(parts));
        assert_drawn(studio, icekeys_draw_picture(studio.media, NULL, 0, "parts.gif", NULL));
        assert_int_equal(ink_of(shown_on(studio, 0)).count, delay_ms ? 16 : 32);
    }
    studio_close(studio);
}

static void drawing_on_a_key_stops_its_clip_and_no_other(void **state)
{
    struct picture last = write_clip("clip.gif", 3, 20), still = write_clip("still.gif", 1, 0);
    struct studio studio = studio_open("rgb16:2x1");
    assert_drawn(studio, icekeys_play_clip(studio.media, (int[]){0, 1}, 2, "clip.gif", NULL));
    assert_drawn(studio, icekeys_draw_picture(studio.media, (int[]){0}, 1, "still.gif", NULL));
    play_out(studio);
    assert_same_picture(shown_on(studio, 0), still);
    assert_same_picture(shown_on(studio, 1), last);
    studio_close(studio);
}

static void what_stands_still_does_not_shimmer(void **state)
{
    // Grey, with one corner that changes. Plain diffusion would carry that across the key.
    FILE *file = fopen("grey.pgm", "wb");
    require(file, "cannot write");
    for (int frame = 0; frame < 2; frame++) {
        fputs("P5 64 32 255\n", file);
        for (int i = 0; i < 64 * 32; i++)
            fputc(i % 64 < 8 && i / 64 < 8 ? 200 * frame : 100, file);
    }
    fclose(file);
    struct studio studio = studio_open("sb6432:1x1");
    for (icekeys_dither dither = ICEKEYS_DITHER_AUTO; dither <= ICEKEYS_DITHER_DIFFUSION;
         dither++) {
        const icekeys_picture_options options = {sizeof options, .dither = dither};
        assert_drawn(studio, icekeys_play_clip(studio.media, NULL, 0, "grey.pgm", &options));
        struct picture before = shown_on(studio, 0);
        play_out(studio);
        struct picture after = shown_on(studio, 0);
        assert_same_picture(part_of(after, 0, 8, 64, 24), part_of(before, 0, 8, 64, 24));
        require(ink_of(part_of(after, 0, 0, 8, 8)).count < 32, "the corner did not change");
    }
    studio_close(studio);
}

static void ctrl_c_ends_a_loop_cleanly(void **state)
{
    write_clip("clip.gif", 3, 20);
    // The trace grows only once frames are flowing.
    assert_contains(shell_ok("set -m; icekeys --sim icebreaker --keys sb6432:1x1 --trace t.vcd "
                             "play --loop clip.gif & "
                             "until [ \"$(stat -c %%s t.vcd)\" -gt 400000 ]; do sleep 0.1; done; "
                             "kill -INT $!; wait $!"),
                    "frames shown");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(disposed_frames_leave_no_trail),
        cmocka_unit_test(frames_without_a_delay_last_as_in_a_browser),
        cmocka_unit_test(a_clip_on_several_keys_keeps_its_time_without_drift),
        cmocka_unit_test(different_clips_play_on_different_keys_at_once),
        cmocka_unit_test(clips_play_in_turn_and_as_often_as_asked),
        cmocka_unit_test(a_time_limit_ends_a_loop_or_a_long_frame),
        cmocka_unit_test(an_animated_webp_plays_every_frame_in_its_time),
        cmocka_unit_test(a_still_gif_in_parts_is_shown_whole),
        cmocka_unit_test(drawing_on_a_key_stops_its_clip_and_no_other),
        cmocka_unit_test(what_stands_still_does_not_shimmer),
        cmocka_unit_test(ctrl_c_ends_a_loop_cleanly),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

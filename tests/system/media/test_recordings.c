// Plays recordings and image sequences as people have them.
#include "media/decode/clip.h"
#include "tests/support/numbered.h"
#include "tests/support/served.h"

#define KEYS "icekeys --sim icebreaker --keys sb6432:1x1 "

static void a_jump_in_the_time_stamps_takes_no_time(void **state)
{
    static const int offsets_s[] = {3600, 3, 0};
    shell_ok(NUMBERED_AT("10") "-frames:v 10 -c:v libx264 first.ts");
    for (size_t i = 0; i < IK_COUNT(offsets_s); i++) {
        shell_ok("ffmpeg -v error -i first.ts -c copy -output_ts_offset %d -f mpegts - | "
                 "cat first.ts - >joined.ts",
                 offsets_s[i]);
        struct studio studio = studio_open("sb6432:1x1");
        play_numbered(studio, "joined.ts", (icekeys_picture_options){.duration_ms = 5000});
        assert_in_range(play_out(studio), 1900000, 1906000);
        assert_int_equal(media_stats(studio).frames_shown, 20);
        studio_close(studio);
    }
}

static void a_pause_in_a_screen_recording_keeps_its_length(void **state)
{
    shell_ok(NUMBERED_AT("10") "-frames:v 4 -vf 'setpts=PTS+30*floor(N/2)' -fps_mode passthrough "
                               "-c:v ffv1 paused.mkv");
    struct studio studio = studio_open("sb6432:1x1");
    play_numbered(studio, "paused.mkv", (icekeys_picture_options){0});
    assert_in_range(play_out(studio), 3300000, 3306000);
    // Theora leaves out the frames that repeat.
    shell_ok(NUMBERED_AT("1/2") "-vf fps=10 -frames:v 21 -c:v libtheora -g 250 paused.ogv");
    play_numbered(studio, "paused.ogv", (icekeys_picture_options){0});
    assert_in_range(play_out(studio), 2000000, 2006000);
    studio_close(studio);
}

static void a_sequence_plays_in_numeric_order(void **state)
{
    static const char *const names[] = {"shot", "shot/", "shot/f%d.png"};
    shell_ok("mkdir shot none; " NUMBERED "-frames:v 12 shot/f%%d.png; echo x >shot/notes.txt; "
             "echo x >shot/._f1.png; mv shot/f11.png shot/f011.png");
    struct studio studio = studio_open("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(names); i++) {
        play_numbered(studio, names[i], (icekeys_picture_options){.loop = true});
        for (int frame = 0; frame < 14; frame++) {
            uint64_t shown = media_stats(studio).frames_shown;
            tick_until_frame(studio, frame % 12);
            assert_in_range(media_stats(studio).frames_shown - shown, 0, frame == 1 ? 2 : 1);
        }
    }
    studio_close(studio);
    assert_fails(1, "none is a folder", "no pictures", KEYS "play none");
    assert_fails(1, "fits no file", "digits", KEYS "play shot/f%04d.png");
}

static void a_list_has_no_limit_to_its_length(void **state)
{
    shell_ok("mkdir long; " NUMBERED "-frames:v 1100 -s 16x8 long/%%04d.png");
    start_serving("--sim icebreaker --keys sb6432:1x1 serve --socket socket");
    shell_ok("icekeys --socket socket play long/*.png --fps max && cd long && "
             "icekeys --socket ../socket play %%04d.png --fps max --for 50 && "
             "icekeys --socket ../socket play . --for 50");
    assert_contains(shell_ok(KEYS "play long/0[0-2]*.png --fps max"), "299 frames shown");
    assert_fails(1, "gone.png", "No such file", KEYS "play long/*.png gone.png");
}

static void a_list_holds_a_repeated_descriptor_only_once(void **state)
{
    shell_ok(NUMBERED "-frames:v 1 still.png");
    assert_contains(shell_ok("ulimit -n 64; " KEYS
                             "play $(printf '/proc/self/fd/9 %%.0s' {1..100}) "
                             "--fps max 9<still.png"),
                    "100 frames shown");
}

static void a_rate_can_be_a_fraction(void **state)
{
    shell_ok(NUMBERED "-frames:v 31 film.y4m");
    assert_contains(shell_ok(KEYS "play film.y4m --fps 12000/1001"), "12.0 frames/s");
    assert_fails(2, "--fps 30/0 is out of range", "max", KEYS "play film.y4m --fps 30/0");
}

static void each_clip_of_a_list_fills_a_time_of_its_own(void **state)
{
    shell_ok(NUMBERED_AT("10") "-frames:v 3 short.y4m -frames:v 15 long.y4m -frames:v 1 still.png");
    struct studio studio = studio_open("sb6432:1x1");
    const icekeys_picture_options options = {sizeof options, .loops = 3,
                                             .clip_durations_ms = (uint64_t[]){450, 700, 200, 0}};
    const char *const paths[] = {"short.y4m", "still.png", "long.y4m", "short.y4m"};
    assert_drawn(studio, icekeys_play_clips(studio.media, NULL, 0, paths, 4, &options));
    // Three passes of 1650 ms, less the last frame's 100 ms. The still is shown twice in its slot.
    assert_in_range(play_out(studio), 4850000, 4856000);
    assert_int_equal(media_stats(studio).frames_shown, 3 * (5 + 2 + 2 + 3));
    const icekeys_picture_options once = {sizeof once,
                                          .clip_durations_ms = options.clip_durations_ms};
    assert_drawn(studio, icekeys_play_clips(studio.media, NULL, 0, paths, 2, &once));
    assert_in_range(play_out(studio), 1150000, 1156000);
    studio_close(studio);

    assert_contains(shell_ok(KEYS "play short.y4m --for 500 long.y4m --for 200 --loops 2"),
                    "14 frames shown");
    assert_contains(shell_ok(KEYS "play short.y4m --for 500 long.y4m --for 200 --fps 20"),
                    "14 frames shown");
    assert_contains(shell_ok("icekeys --sim icebreaker --keys sb6432:2x1 play --loop "
                             "short.y4m --key 0 --for 450 long.y4m --key 1 --for 150"),
                    "7 frames shown");
    assert_fails(2, "one for each clip", "--for 500",
                 KEYS "play still.png --for 1 still.png --for 2 still.png");
    assert_fails(2, "--for is given twice", "keep one", KEYS "watch --for 1 --for 2");
}

static void what_cannot_be_played_is_explained(void **state)
{
    shell_ok(NUMBERED "-frames:v 30 -c:v rawvideo -pix_fmt uyvy422 -f mov film.mp4");
    assert_fails(1, "index at the end, so it cannot be piped", "faststart",
                 "{ cat film.mp4 || :; } | " KEYS "play -");
    write_text("spin.svg", "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><rect "
                           "width='5' height='5'><animate attributeName='x' to='4' dur='1s'/>"
                           "</rect></svg>");
    assert_contains(shell(KEYS "play spin.svg").err, "SVG animation is not played");
    assert_string_equal(shell(KEYS "show spin.svg").err, "");
}

struct effort {
    int decoded, skipped;
    uint64_t worst_late_us, last_start_us;
};

// Plays the file on a make-believe clock, on which each frame takes this long to decode. It
// pauses once, after frame 300.
static struct effort decode_at_cost(const char *path, uint64_t frame_cost_us, uint64_t pause_us)
{
    struct ik_clip *clip = NULL;
    struct ik_error error;
    struct effort effort = {.decoded = 1};
    assert_int_equal(ik_clip_open(&clip, path, (struct ik_reading){0}, &error), ICEKEYS_OK);
    for (uint64_t now_us = 0, late_us = 0; ik_clip_next(clip, late_us, &error) > 0;) {
        const struct ik_picture *picture = &clip->picture;
        now_us = IK_MAX(now_us + frame_cost_us + (effort.decoded == 300 ? pause_us : 0),
                        picture->start_us);
        late_us = now_us - IK_MIN(now_us, picture->start_us + picture->duration_us);
        effort.decoded++;
        effort.last_start_us = picture->start_us;
        effort.skipped += picture->skipped;
        effort.worst_late_us = IK_MAX(effort.worst_late_us, late_us);
    }
    ik_clip_close(clip);
    return effort;
}

// Decoding every frame would end 4 s late.
static void large_video_keeps_its_time_when_decoding_is_too_slow(void **state)
{
    static const char *const encodings[] = {"-bf 3 -x264-params b-adapt=0 -g 250 -f mp4",
                                            "-bf 0 -g 30 -f mpegts"};
    for (size_t i = 0; i < IK_COUNT(encodings); i++) {
        shell_ok("ffmpeg -v error -y -f lavfi -i testsrc2=s=640x360:r=60:d=6 -preset ultrafast "
                 "-c:v libx264 %s large",
                 encodings[i]);
        assert_int_equal(decode_at_cost("large", 10000, 0).decoded, 360);
        assert_int_equal(decode_at_cost("large", 10000, 3000000).last_start_us / 100000, 59);
        struct effort effort = decode_at_cost("large", 28000, 0);
        assert_in_range(effort.worst_late_us, 100000, 600000);
        assert_in_range(effort.decoded, 170, 240);
        assert_in_range(effort.decoded + effort.skipped, 330, 365);
    }
}

static void a_clip_that_fails_again_and_again_does_not_flood_the_log(void **state)
{
    shell_ok(NUMBERED "-frames:v 2 -f image2pipe -c:v ppm - | head -c -9 >cut.ppm");
    start_serving("--sim icebreaker --keys sb6432:1x1 serve --socket socket");
    assert_string_equal(
        shell_ok("for i in {1..20}; do echo play cut.ppm; echo wait --clips; done | "
                 "icekeys --socket socket pipe | grep -c 'frame 2 of'"),
        "20\n");
    assert_in_range(strtol(shell_ok("grep -c 'frame 2 of' served.log"), NULL, 10), 1, 10);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_jump_in_the_time_stamps_takes_no_time),
        cmocka_unit_test(a_pause_in_a_screen_recording_keeps_its_length),
        cmocka_unit_test(a_sequence_plays_in_numeric_order),
        SERVING(a_list_has_no_limit_to_its_length),
        cmocka_unit_test(a_list_holds_a_repeated_descriptor_only_once),
        cmocka_unit_test(a_rate_can_be_a_fraction),
        cmocka_unit_test(each_clip_of_a_list_fills_a_time_of_its_own),
        cmocka_unit_test(what_cannot_be_played_is_explained),
        cmocka_unit_test(large_video_keeps_its_time_when_decoding_is_too_slow),
        SERVING(a_clip_that_fails_again_and_again_does_not_flood_the_log),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

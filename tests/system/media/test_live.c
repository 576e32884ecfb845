// Plays live sources through a pipe. The writer stays open and silent, so a frame can show only if
// nothing holds it back.
#include "tests/support/numbered.h"
#include "tests/support/shell.h"

#include <fcntl.h>
#include <unistd.h>

#define KEYS "icekeys --sim icebreaker --keys sb6432:1x1 "

static const icekeys_picture_options LIVE = {.live = ICEKEYS_LIVE_ON};

static const struct format {
    const char *encoding;
    int held_frames; // 1 if only the next frame shows where a frame ends.
    bool can_be_joined;
} FORMATS[] = {
    {"-f image2pipe -c:v ppm", 0, true},
    {"-f yuv4mpegpipe", 0, false},
    {"-f nut -c:v rawvideo -write_index 0", 0, false},
    {"-f mjpeg", 0, true},
    {"-f mpjpeg", 0, true},
    {"-f image2pipe -c:v png", 0, true},
    {LOW_DELAY_H264 "-f h264", 1, true},
    {LOW_DELAY_H264 "-f mpegts", 1, true},
    {LOW_DELAY_H264 "-f mpegts -omit_video_pes_length 0", 0, true},
    {LOW_DELAY_H264 "-f flv", 0, false},
    {"-c:v mpeg2video -g 8 -flags low_delay -f mpegts", 1, true},
};

// Returns the end to write to.
static int play_pipe(struct studio studio, icekeys_picture_options options)
{
    int ends[2];
    assert_int_equal(pipe2(ends, O_CLOEXEC), 0);
    assert_ok(studio.panel, icekeys_set_picture(studio.panel, 0, blank_picture(64, 32).bits, 8));
    play_numbered(studio, text_of("/proc/self/fd/%d", ends[0]), options);
    close(ends[0]);
    return ends[1];
}

static void send_file(int writer, const char *path)
{
    size_t count = 0;
    char *bytes = read_file(path, &count);
    assert_int_equal(write(writer, bytes, count), count);
    free(bytes);
}

static void no_format_holds_a_frame_back_for_longer_than_it_must(void **state)
{
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    for (const struct format *format = FORMATS; format < FORMATS + IK_COUNT(FORMATS); format++) {
        shell_ok(NUMBERED "-frames:v 3 %s - >stream", format->encoding);
        int writer = play_pipe(studio, LIVE);
        send_file(writer, "stream");
        tick_until_frame(studio, 2 - format->held_frames);
        close(writer);
        play_out(studio);
        assert_int_equal(number_shown(studio), 2);
    }
    assert_int_equal(media_stats(studio).frames_shown + media_stats(studio).frames_dropped,
                     3 * IK_COUNT(FORMATS));
    assert_int_equal(media_stats(studio).frames_damaged, 0);
    studio_close(studio);
}

static void a_small_first_frame_shows_at_once_without_live_too(void **state)
{
    static const char *const encodings[] = {"-f mjpeg", "-f image2pipe -c:v png"};
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    icekeys_media_never_stall(studio.media);
    for (size_t i = 0; i < IK_COUNT(encodings); i++) {
        shell_ok(NUMBERED "-frames:v 1 %s - >stream", encodings[i]);
        int writer = play_pipe(studio, (icekeys_picture_options){0});
        send_file(writer, "stream");
        tick_until_frame(studio, 0);
        close(writer);
    }
    studio_close(studio);
}

// The stream is larger than the pipe, so the write ends only if the reader does not wait for a
// tick.
static void the_newest_frame_wins_whatever_rate_is_declared(void **state)
{
    shell_ok(NUMBERED_AT("1/60") "-frames:v 206 -f yuv4mpegpipe - >stream");
    struct studio studio = studio_open("sb6432:1x1");
    int writer = play_pipe(studio, LIVE);
    send_file(writer, "stream");
    close(writer);
    assert_in_range(play_out(studio), 0, 59000000);
    assert_int_equal(number_shown(studio), 205 % 16);
    assert_int_equal(media_stats(studio).frames_shown + media_stats(studio).frames_dropped, 206);
    assert_in_range(media_stats(studio).frames_dropped, 100, 205);
    studio_close(studio);
}

static void a_stream_that_is_joined_late_plays_from_its_first_key_frame(void **state)
{
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    for (const struct format *format = FORMATS; format < FORMATS + IK_COUNT(FORMATS); format++) {
        if (!format->can_be_joined)
            continue;
        shell_ok(NUMBERED "-frames:v 32 %s - >whole; tail -c +$(($(stat -c %%s whole) / 3)) whole "
                          ">stream",
                 format->encoding);
        const icekeys_media_stats before = media_stats(studio);
        play_numbered(studio, "stream", LIVE);
        play_out(studio);
        assert_int_equal(number_shown(studio), 15);
        uint64_t frames = media_stats(studio).frames_shown + media_stats(studio).frames_dropped -
                          before.frames_shown - before.frames_dropped;
        bool has_key_frames = strstr(format->encoding, "-g 8");
        require(has_key_frames ? frames == 16 || frames == 24 : frames >= 20, "%s: %d frames",
                format->encoding, (int)frames);
    }
    studio_close(studio);

    shell_ok(NUMBERED "-frames:v 32 " LOW_DELAY_H264 "-f mpegts - | tail -c +3000 >late.ts");
    assert_contains(shell_ok(KEYS "play late.ts"), "24 frames shown, 0 dropped, 2");
    assert_contains(shell_ok("cat late.ts | " KEYS "play -"), "24 frames shown, 0 dropped, 2");
}

static void a_cut_off_picture_is_skipped_and_counted(void **state)
{
    static const char *const endings[] = {"jpg", "png"};
    for (size_t i = 0; i < IK_COUNT(endings); i++) {
        shell_ok("E=%s; " NUMBERED "-frames:v 5 %%d.$E; truncate -s -30 3.$E; cat [1-5].$E >run.$E",
                 endings[i]);
        assert_contains(shell_ok("cat run.%s | " KEYS "play -", endings[i]),
                        "4 frames shown, 0 dropped, 1 damaged");
        assert_contains(shell_ok("cat run.%s | " KEYS "play - --live", endings[i]), ", 1 damaged");
    }
    shell_ok("head -c -12 1.png | " KEYS "show -");
    shell_ok("for c in libx264 mpeg2video; do " NUMBERED
             "-frames:v 30 -c:v $c -bf 0 -f mpegts -; done >two.ts");
    assert_fails(1, "of two.ts", "cannot be decoded", KEYS "play two.ts --fps max");
    assert_contains(shell_ok(KEYS "play run.jpg"), "4 frames shown, 0 dropped, 1 damaged");
}

static void every_format_gets_past_random_damage(void **state)
{
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    for (const struct format *format = FORMATS; format < FORMATS + IK_COUNT(FORMATS); format++) {
        if (strstr(format->encoding, "flv"))
            continue;
        shell_ok(NUMBERED "-frames:v 62 %s - >whole", format->encoding);
        for (int round = 0; round < 4; round++) {
            size_t count = 0;
            char *bytes = read_file("whole", &count);
            size_t at = count / 4 + random_below(count / 4), lost = 1 + random_below(300);
            memmove(bytes + at, bytes + at + lost, count - at - lost);
            random_bytes(bytes + at, 20);
            write_file("stream", bytes, count - lost);
            free(bytes);
            play_numbered(studio, "stream", LIVE);
            play_out(studio);
            require(number_shown(studio) == 61 % 16, "%s ends on %d", format->encoding,
                    number_shown(studio));
        }
    }
    studio_close(studio);
}

static void raw_frames_need_only_their_size_and_format(void **state)
{
    static const char *const formats[] = {NULL, "gray", "bgra", "yuv420p", "uyvy422", "monob"};
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    for (int i = 0; i < (int)IK_COUNT(formats); i++) {
        shell_ok(NUMBERED "-frames:v %d -f rawvideo -pix_fmt %s raw", i + 2,
                 formats[i] ? formats[i] : "rgb24");
        play_numbered(studio, "raw",
                      (icekeys_picture_options){
                          .raw_width = 128, .raw_height = 64, .raw_format = formats[i]});
        play_out(studio);
        assert_int_equal(number_shown(studio), i + 1);
    }
    studio_close(studio);

    shell_ok(NUMBERED "-frames:v 3 -f rawvideo -pix_fmt gray raw");
    assert_contains(shell_ok("cat raw | " KEYS "play - --raw 128x64:gray"), "3 frames shown");
    assert_fails(1, "icekeys: raw ", "--raw WxH", KEYS "play raw");
    assert_fails(1, "standard input is", "--raw WxH", "cat raw | " KEYS "play - --live");
    assert_fails(1, "ends within frame 4", "--raw", KEYS "play raw --raw 120x64:gray");
    assert_fails(2, "grey is not a pixel format", "gray", KEYS "play raw --raw 128x64:grey");
    assert_fails(2, "--raw 128 is not", "WxH", KEYS "play raw --raw 128");
    assert_fails(2, "contradict", "keep one", KEYS "play raw --live --no-live");
    assert_fails(2, "twice", "leave out --live", KEYS "play raw --live --loop");
}

// The source never ends, so the test waits for the warning and not for a time.
static void a_source_that_runs_ahead_earns_a_warning_that_names_live(void **state)
{
    const char *log = shell_ok(
        "mkfifo ahead; " KEYS "serve --socket socket 2>log >started & service=$!; "
        "until [ -s started ]; do sleep 0.05; done; PACE=-re; " NUMBERED_AT(
            "50") "-f mjpeg ahead 2>/dev/null & "
                  "icekeys --socket socket play ahead 2>told & client=$!; "
                  "timeout 60 sh -c 'until [ -s told ]; do sleep 0.05; done'; kill $client; "
                  "wait $client; kill $service; wait; cat log told");
    const char *first = strstr(log, "add --live\n");
    require(first && strstr(first + 1, "add --live\n"), "%s", log);
}

// Simulated time advances only when the tick asks for it.
static void a_frame_that_changes_nothing_does_not_delay_the_next(void **state)
{
    shell_ok(NUMBERED "-frames:v 1 still.ppm");
    struct studio studio = studio_open("sb6432:1x1");
    int writer = play_pipe(studio, LIVE);
    send_file(writer, "still.ppm");
    tick_until_frame(studio, 0);
    uint64_t next_us = 0, began_us = ik_monotonic_us();
    for (uint64_t frames = 2; frames <= 4; frames++) {
        send_file(writer, "still.ppm");
        while (media_stats(studio).frames_shown < frames) {
            assert_int_equal(icekeys_media_tick(studio.media, &next_us), 1);
            require(ik_monotonic_us() < began_us + 30000000, "frame %d is held back", (int)frames);
        }
    }
    close(writer);
    studio_close(studio);
}

static void streams_in_other_codecs_play_too(void **state)
{
    static const char *const encodings[] = {
        "-frames:v 14 -f mpeg -", "-frames:v 14 -f mpeg2video -", "-frames:v 14 -f m4v -",
        "-frames:v 334 -c:v libx265 -preset ultrafast -x265-params keyint=20:intra-refresh=1:"
        "bframes=0:repeat-headers=1:scenecut=0:log-level=none -f mpegts - | tail -c +6000"};
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    for (size_t i = 0; i < IK_COUNT(encodings); i++) {
        shell_ok(NUMBERED "%s >stream", encodings[i]);
        icekeys_set_picture(studio.panel, 0, blank_picture(64, 32).bits, 8);
        play_numbered(studio, "stream", LIVE);
        play_out(studio);
        assert_int_equal(number_shown(studio), 13);
    }
    studio_close(studio);
}

static void a_time_limit_includes_the_wait_for_the_first_frame(void **state)
{
    shell_ok(NUMBERED "-frames:v 1 still.ppm");
    struct studio studio = studio_open("sb6432:1x1");
    int writer =
        play_pipe(studio, (icekeys_picture_options){.live = ICEKEYS_LIVE_ON, .duration_ms = 9000});
    uint64_t next_us = 0;
    icekeys_media_tick(studio.media, &next_us);
    uint64_t began_us = icekeys_time_us(studio.panel);
    assert_ok(studio.panel, icekeys_sleep_until(studio.panel, began_us + 1000000));
    send_file(writer, "still.ppm");
    tick_until_frame(studio, 0);
    assert_ok(studio.panel, icekeys_sleep_until(studio.panel, began_us + 9000000));
    assert_int_equal(icekeys_media_tick(studio.media, &next_us), 0);
    close(writer);
    studio_close(studio);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_format_holds_a_frame_back_for_longer_than_it_must),
        cmocka_unit_test(a_small_first_frame_shows_at_once_without_live_too),
        cmocka_unit_test(the_newest_frame_wins_whatever_rate_is_declared),
        cmocka_unit_test(a_stream_that_is_joined_late_plays_from_its_first_key_frame),
        cmocka_unit_test(a_cut_off_picture_is_skipped_and_counted),
        cmocka_unit_test(every_format_gets_past_random_damage),
        cmocka_unit_test(raw_frames_need_only_their_size_and_format),
        cmocka_unit_test(a_source_that_runs_ahead_earns_a_warning_that_names_live),
        cmocka_unit_test(a_frame_that_changes_nothing_does_not_delay_the_next),
        cmocka_unit_test(streams_in_other_codecs_play_too),
        cmocka_unit_test(a_time_limit_includes_the_wait_for_the_first_frame),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Plays streams from the network, with ffmpeg as the sender, on loopback.
#include "tests/support/numbered.h"
#include "tests/support/served.h"

#include <arpa/inet.h>
#include <poll.h>
#include <unistd.h>

#define KEYS "icekeys --sim icebreaker --keys sb6432:1x1 "
#define CAMERA "python3 '" SOURCE "/tests/support/rtsp_camera.py' "
#define WEB_SERVER "python3 -m http.server -b 127.0.0.1 $PORT"

// Returns a socket that listens on a new port, whose number is put in the variable.
static int listen_on_new_port(const char *variable)
{
    struct sockaddr_in address = {AF_INET, .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    require(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 4) == 0 &&
                getsockname(listener, (struct sockaddr *)&address, &size) == 0,
            "cannot listen");
    setenv(variable, text_of("%d", ntohs(address.sin_port)), 1);
    return listener;
}

static void choose_ports(void)
{
    int first = listen_on_new_port("PORT"), second = listen_on_new_port("OTHER_PORT");
    close(first);
    close(second);
}

static const char *expand(const char *text)
{
    return shell_ok("echo -n \"%s\"", text);
}

// The command runs in a process group of its own, again and again, until stop_senders().
static void start_sender(const char *command)
{
    setenv("SENDER", text_of("while :; do %s; sleep 0.1; done", command), 1);
    shell_ok("set -m; bash -c \"$SENDER\" >/dev/null 2>&1 & echo -$! >>senders");
}

static int stop_senders(void **state)
{
    shell("kill -KILL -- $(cat senders); rm senders");
    return 0;
}

// Sends one frame of the numbered video over and over, so that each sender can be recognised.
static void send_frame(int number, const char *output)
{
    shell_ok(NUMBERED "-vf trim=start_frame=%d -frames:v 1 -update 1 still.png", number);
    start_sender(text_of("ffmpeg -nostdin -re -loop 1 -i still.png -pix_fmt yuv420p %s", output));
}

struct transport {
    const char *url, *output, *relay;
};

static void a_stream_plays_and_resumes_after_its_sender_restarts(void **state)
{
    const struct transport *transport = *state;
    choose_ports();
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    play_numbered(studio, text_of("%s", expand(transport->url)), (icekeys_picture_options){0});
    assert_int_equal(media_stats(studio).looping, 1);
    for (int number = 3; number <= 4; number++) {
        if (transport->relay)
            start_sender(transport->relay);
        send_frame(number, transport->output);
        if (number == 4)
            tick_until_warning(studio, "is playing again");
        tick_until_frame(studio, number);
        stop_senders(NULL);
        if (number == 3)
            tick_until_warning(studio, "the keys keep their picture");
        assert_int_equal(number_shown(studio), number);
    }
    studio_close(studio);
}

#define OVER(name, ...)                                                               \
    {                                                                                 \
        "a stream plays and resumes over " name,                                      \
            a_stream_plays_and_resumes_after_its_sender_restarts, NULL, stop_senders, \
            &(struct transport)                                                       \
        {                                                                             \
            __VA_ARGS__                                                               \
        }                                                                             \
    }
#define AT_PORT "://127.0.0.1:$PORT"
#define AT_PORT_WITH_PASSWORD "://user:secret@127.0.0.1:$PORT"

static void serve_files(void)
{
    choose_ports();
    start_sender(WEB_SERVER);
    shell_ok("until " CURL "http" AT_PORT " 2>&1; do sleep 0.05; done");
}

static void a_url_with_a_length_plays_whole_and_ends(void **state)
{
    shell_ok(NUMBERED "-frames:v 10 -movflags faststart film.mp4");
    serve_files();
    assert_contains(shell_ok(KEYS "play http" AT_PORT "/film.mp4"), "10 frames shown, 0 dropped");
    assert_contains(shell_ok(KEYS "play http" AT_PORT "/film.mp4 --loops 2 --fps max"),
                    "20 frames shown");
    assert_fails(1, "cannot read http://127.0.0.1:", "/gone.mp4: Server returned 404",
                 KEYS "play http" AT_PORT_WITH_PASSWORD "/gone.mp4?key=secret");
}

static void no_live_plays_a_stream_by_its_time_stamps_to_its_end(void **state)
{
    choose_ports();
    shell_ok(NUMBERED "-frames:v 12 " LOW_DELAY_H264 "film.ts");
    const char *summary =
        shell_ok("(until cat film.ts >/dev/tcp/127.0.0.1/$PORT; do sleep 0.05; done) 2>&- & " KEYS
                 "play \"tcp" AT_PORT "?listen\" --no-live");
    assert_contains(summary, "12 frames shown, 0 dropped");
}

static void only_the_url_that_the_user_gives_is_opened(void **state)
{
    serve_files();
    int bait = listen_on_new_port("BAIT");
    shell_ok("B=127.0.0.1:$BAIT; "
             "printf '#EXTM3U\\n#EXT-X-TARGETDURATION:1\\n#EXT-X-MEDIA-SEQUENCE:0\\n#EXTINF:1,\\n"
             "http://%%s/a.ts\\n#EXT-X-ENDLIST\\n' $B >list.m3u8; "
             "printf 'ffconcat version 1.0\\nfile http://%%s/a.ts\\n' $B >list.ffconcat; "
             "echo http://$B/a.ts >list.txt");
    // FFmpeg refuses the lists above by itself, but it would follow this one.
    write_text("list.mpd",
               expand("<MPD profiles='urn:mpeg:dash:profile:isoff-on-demand:2011' type='static' "
                      "mediaPresentationDuration='PT1S'><Period><AdaptationSet contentType='video'>"
                      "<Representation id='0'><BaseURL>http://127.0.0.1:$BAIT/a.mp4</BaseURL>"
                      "</Representation></AdaptationSet></Period></MPD>"));
    static const char *const lists[] = {"list.mpd", "list.m3u8", "list.ffconcat", "list.txt"};
    for (size_t i = 0; i < IK_COUNT(lists); i++) {
        assert_fails(1, lists[i], "", text_of("timeout -s KILL 20 " KEYS "play %s", lists[i]));
        assert_fails(1, "standard input", "", text_of("cat %s | " KEYS "play - --live", lists[i]));
        assert_fails(1, lists[i], "", text_of(KEYS "play http" AT_PORT "/%s", lists[i]));
    }
    assert_fails(1, "is a URL", "use play", KEYS "show http://127.0.0.1:$BAIT/a.png");
    assert_fails(1, "is a URL", "use play", KEYS "text A --icon http://127.0.0.1:$BAIT/a.png");
    assert_fails(1, "ftp is not a protocol", "rtsp", KEYS "play ftp://127.0.0.1:$BAIT/a.ts");
    assert_fails(1, "file is not a protocol", "rtsp", KEYS "play file://list.txt");
    assert_int_equal(poll(&(struct pollfd){bait, POLLIN, 0}, 1, 0), 0);
    close(bait);
}

static void no_message_shows_a_password(void **state)
{
    static const char *const calls[] = {"show $U",           "play $U $U",      "color $U",
                                        "text A --font $U",  "color red $U",    "play x --fps $U",
                                        "play ftp${U#rtsp}", "play $U --key $U"};
    choose_ports();
    setenv("U", expand("rtsp" AT_PORT_WITH_PASSWORD "/a?key=secret"), 1);
    for (size_t i = 0; i < IK_COUNT(calls); i++) {
        struct outcome outcome = shell(KEYS "%s", calls[i]);
        require(outcome.status != 0 && !strstr(outcome.err, "secret"), "%s: %s", calls[i],
                outcome.err);
    }
    start_sender(CAMERA "$PORT $OTHER_PORT user:other");
    struct outcome outcome = shell(KEYS "play $U");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "does not accept the user name and password");
    assert_null(strstr(outcome.err, "secret"));
}

// The listener accepts the connection, and never answers.
static void ctrl_c_ends_the_wait_for_a_silent_sender(void **state)
{
    int listener = listen_on_new_port("PORT");
    setenv("SCHEMES", "udp srt rtsp rtmp http", 1);
    const char *logs =
        shell_ok("set -m; for s in $SCHEMES; do " KEYS "play $s" AT_PORT " 2>$s.log & done\n"
                 "for s in $SCHEMES; do until [ -s $s.log ]; do sleep 0.05; done; done\n"
                 "J=$(jobs -p); kill -INT $J; for j in $J; do wait $j || exit 1; done; cat *.log");
    assert_contains(logs, "no picture is arriving from http://127.0.0.1:");
    close(listener);
}

static void a_service_plays_the_urls_of_its_panel_file_and_of_its_clients(void **state)
{
    choose_ports();
    write_text("panel.ini", expand("[port 0]\nfamily = sb6432\ngrid = 3x1\n[key 0]\n"
                                   "picture = udp" AT_PORT "\nfit = stretch\nthreshold = 50\n"));
    start_serving("--sim icebreaker --panel panel.ini serve --socket socket");
    assert_contains(shell_ok("echo \"play udp://127.0.0.1:$OTHER_PORT --key 1 --fit stretch "
                             "--threshold 50\" | icekeys --socket socket pipe"),
                    "\"ok\":true");
    shell_ok("icekeys --socket socket text Silent --key 2");
    send_frame(5, LOW_DELAY_H264 "-f mpegts udp" AT_PORT);
    start_sender("ffmpeg -re -loop 1 -i still.png -f mjpeg udp://127.0.0.1:$OTHER_PORT");
    for (int key = 0, tries = 0; key < 2; tries++) {
        require(tries < 1000, "key %d does not show its stream", key);
        key += ink_of(page_shows(key)).left == 20;
    }
    stop_senders(NULL);
    shell_ok("until [ $(grep 'no picture is arriving' served.log | sort -u | wc -l) = 2 ]; do "
             "sleep 0.05; done");
}

static void a_snapshot_without_a_length_is_fetched_again_quietly(void **state)
{
    int listener = listen_on_new_port("PORT");
    struct studio studio = studio_open_in_real_time("sb6432:1x1");
    play_numbered(studio, text_of("%s", expand("http" AT_PORT "/now.jpg")),
                  (icekeys_picture_options){0});
    shell_ok(NUMBERED "-frames:v 3 -start_number 0 %%d.jpg");
    for (int number = 0; number < 3; number++) {
        size_t count = 0;
        char *picture = read_file(text_of("%d.jpg", number), &count), request[1024];
        int client = accept(listener, NULL, NULL);
        require(read(client, request, sizeof request) > 0 &&
                    dprintf(client, "HTTP/1.0 200 OK\r\n\r\n") > 0 &&
                    write(client, picture, count) == (ssize_t)count,
                "cannot answer");
        close(client);
        free(picture);
        for (uint64_t next_us = 0; number_shown(studio) != number; usleep(1000)) {
            assert_int_equal(icekeys_media_tick(studio.media, &next_us), 1);
            const char *warning = icekeys_media_warning(studio.media);
            require(!warning || !strstr(warning, "has ended"), "%s", warning);
        }
    }
    studio_close(studio);
    close(listener);
}

static void a_loopback_address_is_not_opened_to_the_network(void **state)
{
    choose_ports();
    const char *sockets = shell_ok(
        KEYS "play udp://LOCALHOST:$PORT 2>waiting & until [ -s waiting ]; do sleep 0.05; done\n"
             "grep -oh \" [0-9A-F]*:$(printf %%04X $PORT) \" /proc/net/udp*; kill $!; wait");
    assert_contains(sockets, " 0100007F:");
}

int main(void)
{
    unsetenv("http_proxy");
    const struct CMUnitTest tests[] = {
        OVER("udp", "udp" AT_PORT, LOW_DELAY_H264 "-f mpegts udp" AT_PORT, NULL),
        OVER("rtp", "rtp" AT_PORT, LOW_DELAY_H264 "-f rtp_mpegts rtp" AT_PORT, NULL),
        OVER("srt", "srt" AT_PORT "?passphrase=secret-words",
             LOW_DELAY_H264 "-f mpegts \"srt" AT_PORT "?mode=listener&passphrase=secret-words\"",
             NULL),
        OVER("rtsp", "rtsp" AT_PORT_WITH_PASSWORD "/main",
             LOW_DELAY_H264 "-f rtp rtp://127.0.0.1:$OTHER_PORT",
             CAMERA "$PORT $OTHER_PORT user:secret"),
        OVER("rtsp, listening", "rtsp" AT_PORT "/main?listen",
             LOW_DELAY_H264 "-f rtsp -rtsp_transport tcp rtsp" AT_PORT "/main", NULL),
        OVER("rtmp", "rtmp" AT_PORT "/live/secret",
             LOW_DELAY_H264 "-f flv -listen 1 rtmp" AT_PORT "/live/secret", NULL),
        OVER("rtmp, listening", "rtmp" AT_PORT "/live/secret?listen",
             LOW_DELAY_H264 "-f flv rtmp" AT_PORT "/live/secret", NULL),
        OVER("http", "http" AT_PORT_WITH_PASSWORD "/video", "-f mpjpeg -listen 1 http" AT_PORT,
             NULL),
        cmocka_unit_test_teardown(a_url_with_a_length_plays_whole_and_ends, stop_senders),
        cmocka_unit_test(no_live_plays_a_stream_by_its_time_stamps_to_its_end),
        cmocka_unit_test_teardown(only_the_url_that_the_user_gives_is_opened, stop_senders),
        cmocka_unit_test_teardown(no_message_shows_a_password, stop_senders),
        cmocka_unit_test(ctrl_c_ends_the_wait_for_a_silent_sender),
        SERVING(a_service_plays_the_urls_of_its_panel_file_and_of_its_clients),
        cmocka_unit_test(a_snapshot_without_a_length_is_fetched_again_quietly),
        cmocka_unit_test(a_loopback_address_is_not_opened_to_the_network),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

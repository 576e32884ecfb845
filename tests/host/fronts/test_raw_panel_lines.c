// Tests how Raw Panel's lines are parsed and sent.
#include "base/util.h"
#include "fronts/raw_panel/peer.h"
#include "fronts/raw_panel/readout.h"
#include "tests/support/testing.h"

#include <sys/socket.h>
#include <unistd.h>

static struct request request_of(const char *line)
{
    return request_parse(text_of("%s", line));
}

static void numbers_are_checked_and_other_lines_are_unknown(void **state)
{
    static const char *const unknown[] = {"HWC#1",
                                          "HWC#1=",
                                          "HWC#1=-4",
                                          "HWC#1=4x",
                                          "HWC#1=99999999999999999999",
                                          "HWCc#1=256",
                                          "ping=1",
                                          "Ping",
                                          "PanelBrightness=9",
                                          "PanelBrightness=1,",
                                          "PanelBrightness=1,9",
                                          "DimmedGain=65",
                                          "SleepTimer=-1",
                                          "encoderPressMode=1",
                                          "{\"HWCIDs\":[1]}",
                                          "=",
                                          "#"};
    for (size_t i = 0; i < IK_COUNT(unknown); i++)
        require(request_of(unknown[i]).type == REQUEST_UNKNOWN, "%s is taken", unknown[i]);
    assert_int_equal(request_of("ping \r").type, REQUEST_PING);
    assert_int_equal(request_of("HWCc#1=").type, REQUEST_COLOR);
    assert_int_equal(request_of("PanelBrightness=2,7").number, 2);
    assert_int_equal(request_of("PanelBrightness=0,7").number, 7);
    assert_int_equal(request_of("POST /a=b HTTP/1.1\r").type, REQUEST_HTTP);
    assert_int_equal(request_of("HWCt#1=|||||Use HTTP/2").type, REQUEST_TEXT);

    const char *list = request_of("HWC#3,store,,0,12=4").components;
    long key = 0;
    for (const long *expected = (const long[]){2, -1, -1, -1, 11, 99}; *expected != 99;
         expected++) {
        assert_true(next_key_of(&list, &key));
        assert_int_equal(key, *expected);
    }
    assert_false(next_key_of(&list, &key));
}

static void values_have_their_formats(void **state)
{
    static const char *const cases[][2] = {{"-7", "-7"},
                                           {"1250|1", "1.25"},
                                           {"40|2", "40%"},
                                           {"-6|3", "-6dB"},
                                           {"12|4", "12f"},
                                           {"50|5", "1/50"},
                                           {"5600|6", "5600K"},
                                           {"9|7", ""},
                                           {"-1|8", "-0.001"},
                                           {"314|9", "3.14"},
                                           {"28|12", "2.8"},
                                           {"5|99", "5"},
                                           {"|7", ""},
                                           {"|||||Take||", "Take"},
                                           {"2|10||Large", "Large"},
                                           {"2|11||||One|Two", "One\nTwo"},
                                           {"1|||||A|B|2|3", "A 1\n[B 2]"},
                                           {"|||||100%s\\n \xC9", "100%s\\n É"}};
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        struct readout readout;
        readout_parse(&readout, text_of("%s", cases[i][0]));
        assert_string_equal(readout.text, cases[i][1]);
    }
}

static void a_scale_is_a_level_within_its_range(void **state)
{
    struct readout readout;
    readout_parse(&readout, text_of("-45|7||Mic|1|||||2|-60|0"));
    assert_true(readout.options.has_level && readout.options.level == 0.25);
    assert_int_equal(readout.options.level_style, ICEKEYS_LEVEL_MARKER);
    readout_parse(&readout, text_of("2147483647|7||||||||1|-2147483648|5"));
    assert_true(readout.options.level == 1);
    readout_parse(&readout, text_of("5|7||||||||1|5|5"));
    assert_true(readout_is_blank(&readout));
}

static enum parts_outcome add(struct parts *parts, const char *line)
{
    const struct request request = request_of(line);
    return parts_add(parts, &request);
}

static void assert_pixels(struct parts *parts, const char *line, const char *rgb, size_t length)
{
    assert_int_equal(add(parts, line), PICTURE_COMPLETE);
    struct pixels pixels = parts_unpack(parts);
    assert_memory_equal(pixels.rgb, rgb, length);
    free(pixels.rgb);
}

static void pixels_and_parts_are_taken_in_the_protocols_order(void **state)
{
    struct parts parts = {.bytes = NULL};
    assert_pixels(&parts, "HWCg#1=0/0,1x2:gAA=", "\xFF\xFF\xFF\0\0\0", 6);
    assert_pixels(&parts, "HWCgGray#1=0/0,1x2:8Q==", "\xFF\xFF\xFF\x11\x11\x11", 6);
    assert_pixels(&parts, "HWCgRGB#1=0/0,2x1,-1,-1:+AAH/w==", "\0\0\xFF\xFF\xFF\0", 6);

    static const char *const wrong[] = {"HWCg#1=2:AA==",
                                        "HWCg#2=1:AA==",
                                        "HWCgRGB#1=1:AA==",
                                        "HWCg#1=1:!!",
                                        "HWCg#1=1",
                                        "HWCg#1=0/0,8x2:AA==",
                                        "HWCg#1=0/9,0x1:",
                                        "HWCg#1=0/9,99999x99999:",
                                        "HWCg#1=0/9,512x512:",
                                        "HWCg#1=0/-1,8x1:AA==",
                                        "HWCg#1=0/0,8x1,5:AA==",
                                        "HWCg#1=0/0,8x1,-2,0:AA=="};
    for (size_t i = 0; i < IK_COUNT(wrong); i++) {
        assert_int_equal(add(&parts, "HWCg#1=0/2,8x3:AA=="), PART_TAKEN);
        require(add(&parts, wrong[i]) == PART_REFUSED, "%s is taken", wrong[i]);
        assert_null(parts.bytes);
    }
}

static void each_press_is_a_write_of_its_own_after_a_silence(void **state)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
    struct peer *peer = peer_new(ends[0], 1);
    peer->awaits_probe_until_us = 0;
    uint64_t began_us = ik_monotonic_us();
    outbox_add(&peer->outbox, "ack");
    peer_queue_press(peer, 0, true);
    peer_queue_press(peer, 0, false);
    while (peer->queued > 0)
        assert_true(peer_update(peer, &(struct wait){.count = 0}, true));
    assert_true(ik_monotonic_us() - began_us >= 40000);
    static const char *const writes[] = {"ack\n", "HWC#1=Down\n", "HWC#1=Up\n"};
    for (size_t i = 0; i < IK_COUNT(writes); i++) {
        char bytes[64] = "";
        assert_true(read(ends[1], bytes, sizeof bytes - 1) > 0);
        assert_string_equal(bytes, writes[i]);
    }
    peer_free(peer);
    close(ends[1]);
}

// Gives the peer these bytes and a turn. Returns what it has sent after that.
static const char *exchange(struct peer *peer, int client, const char *bytes, size_t count)
{
    char answer[64] = "";
    assert_int_equal(write(client, bytes, count), count);
    peer_receive(peer);
    assert_true(peer_update(peer, &(struct wait){.count = 0}, true));
    recv(client, answer, sizeof answer - 1, 0);
    return text_of("%s", answer);
}

static void nothing_overtakes_the_answer_to_a_probe(void **state)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    struct peer *peer = peer_new(ends[0], 1);
    // The wait must not run out on a slow machine.
    assert_int_not_equal(peer->awaits_probe_until_us, 0);
    peer->awaits_probe_until_us += 600000000;
    peer_queue_press(peer, 0, true);
    outbox_add(&peer->outbox, "_isSleeping=0");
    assert_string_equal(exchange(peer, ends[1], "", 0), "");
    assert_string_equal(exchange(peer, ends[1], "\2\0\0", 3), "");
    assert_string_equal(exchange(peer, ends[1], "\0\10\1", 3), "RDY\n");
    usleep(21000);
    assert_string_equal(exchange(peer, ends[1], "list\n", 5), "HWC#1=Down\n");
    assert_string_equal(peer->reader.line, "list");
    peer_free(peer);
    close(ends[1]);
}

static void a_client_that_never_speaks_gets_its_presses(void **state)
{
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    struct peer *peer = peer_new(ends[0], 1);
    peer_queue_press(peer, 0, true);
    usleep(501000);
    assert_string_equal(exchange(peer, ends[1], "", 0), "HWC#1=Down\n");
    peer_free(peer);
    close(ends[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_checked_and_other_lines_are_unknown),
        cmocka_unit_test(values_have_their_formats),
        cmocka_unit_test(a_scale_is_a_level_within_its_range),
        cmocka_unit_test(pixels_and_parts_are_taken_in_the_protocols_order),
        cmocka_unit_test(each_press_is_a_write_of_its_own_after_a_silence),
        cmocka_unit_test(nothing_overtakes_the_answer_to_a_probe),
        cmocka_unit_test(a_client_that_never_speaks_gets_its_presses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

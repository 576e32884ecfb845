// No message may show a password, however a URL spells it.
#include "base/error.h"
#include "base/url.h"
#include "tests/support/testing.h"

static void a_name_keeps_only_the_address_and_a_plain_path(void **state)
{
    static const char *const cases[][2] = {
        {"udp://239.0.0.1:5000", "udp://239.0.0.1:5000"},
        {"udp://@:5000", "udp://:5000"},
        {"http://[::1]:80/clips/a.mp4", "http://[::1]:80/clips/a.mp4"},
        {"rtsp://admin:secret@camera/main", "rtsp://camera/main"},
        {"rtsp://admin:se@cr et@camera:554/main", "rtsp://camera:554/main"},
        {"rtsp://admin:12/secret@camera/main", "rtsp://..."},
        {"rtsp://admin:se?cret@camera/main", "rtsp://..."},
        {"srt://mixer:9000?passphrase=secret", "srt://mixer:9000"},
        {"srt://mixer:9000?passphrase=top@secret", "srt://..."},
        {"http://camera/video.cgi?user=a&pwd=secret", "http://camera/video.cgi"},
        {"rtsp://camera/user=admin&password=secret", "rtsp://camera/..."},
        {"RTMP://server/live/secret", "RTMP://server/..."},
        {"rtsp://admin:secr", "rtsp://..."},
    };
    for (size_t i = 0; i < IK_COUNT(cases); i++) {
        char once[64], twice[64];
        ik_name_url(cases[i][0], once, sizeof once);
        assert_string_equal(once, cases[i][1]);
        ik_name_url(once, twice, sizeof twice);
        assert_string_equal(twice, once);
    }
}

static void an_error_hides_the_passwords_of_all_its_urls(void **state)
{
    struct ik_error error;
    ik_set_error(&error, ICEKEYS_ERROR_FILE, "\"%s\" or %s: no :// or x://, then",
                 "rtsp://a:secret@one/x", "srt://two:1?passphrase=secret");
    assert_string_equal(error.text, "\"rtsp://one/x\" or srt://two:1: no :// or x://, then");
    ik_set_error(&error, ICEKEYS_ERROR_FILE, "%s or %s, not udp://a:1: or c:/a, as@that",
                 "http://a:my secret@one/x", "./rtsp:/a:secret@two/x");
    assert_string_equal(error.text,
                        "http://one/x or ./rtsp:/two/x, not udp://a:1: or c:/a, as@that");
    for (int indent = 480; indent < 520; indent++) {
        ik_set_error(&error, ICEKEYS_ERROR_FILE, "%*s%s", indent, "", "rtsp://a:secret@one/x");
        require(!strstr(error.text, ":s"), "%s", error.text);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_name_keeps_only_the_address_and_a_plain_path),
        cmocka_unit_test(an_error_hides_the_passwords_of_all_its_urls),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

// icekeys sim, as other commands and HTTP clients see it. tests/browser has the page itself.
#include "tests/support/shell.h"

#define KEYS " --keys sb6432:2x1 "
#define CURL "curl -sS --noproxy '*' "
#define STATUS CURL "-o /dev/null -w '%{http_code} ' "

// Runs a script while a live panel is up, with the page's address in $url.
static const char *with_live_panel(const char *script)
{
    return shell_ok("rm -f address; mkfifo address; icekeys --sim icebreaker" KEYS
                    "sim >address & sim=$!; read -r url <address; "
                    "(set -e; %s); status=$?; kill $sim; wait $sim && exit $status",
                    script);
}

static void commands_find_the_live_panel_and_add_up(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("picture.pbm", picture);
    const char *out =
        with_live_panel("icekeys list | cut -c 1-5; stat -c %a icekeys*.socket; icekeys" KEYS
                        "show picture.pbm --key 1; icekeys" KEYS "color red;" CURL
                        "${url}state | jq -r '.violation, .keys[1].upper, .keys[1].pixels' >state");
    assert_string_equal(out, "unix:\n600\n");

    char expected[600] = "null\n#ff2c2c\n";
    for (int i = 0; i < 256; i++)
        snprintf(strchr(expected, '\0'), 4, i < 255 ? "%02x" : "%02x\n",
                 picture.bits[i / 8 * picture.stride + i % 8]);
    assert_string_equal(shell_ok("cat state"), expected);
    assert_string_equal(shell_ok("find . -type s"), "");
}

static void foreign_hosts_and_origins_are_refused(void **state)
{
    assert_string_equal(
        with_live_panel(STATUS "$url;" STATUS "-H 'Host: other.example' $url;" STATUS
                               "-H 'Host:' $url;" STATUS
                               "-X POST -H 'Origin: http://other.example' ${url}keys/0/down;" STATUS
                               "-X POST -H 'Origin: null' ${url}keys/0/down;" STATUS
                               "-X POST -H \"Origin: ${url%/}\" ${url}keys/0/down;" STATUS
                               "${url}keys/0/down;" STATUS "-X POST ${url}keys/2/down"),
        "200 403 403 403 403 200 404 404 ");
}

static void a_violation_reaches_the_page(void **state)
{
    assert_contains(with_live_panel("icekeys --keys rgb16:2x1 color red || true;" CURL
                                    "${url}state | jq -r .violation"),
                    "key 0");
}

static void a_second_live_panel_needs_its_own_socket(void **state)
{
    assert_contains(
        with_live_panel("! icekeys --sim icebreaker" KEYS "sim 2>&1; icekeys" KEYS "noop"),
        "already");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_find_the_live_panel_and_add_up),
        cmocka_unit_test(foreign_hosts_and_origins_are_refused),
        cmocka_unit_test(a_violation_reaches_the_page),
        cmocka_unit_test(a_second_live_panel_needs_its_own_socket),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

// Tests what cannot go through a service: it must say that a service has the panel.
#include "tests/support/rig.h"
#include "tests/support/served.h"

#define KEYS " --keys sb6432:2x1 "
#define CAUSE "a service has the panel"

static void commands_that_need_a_board_name_the_service(void **state)
{
    static const char *const commands[] = {"pattern", "demo", "bench"};
    assert_fails(1, "no board found", "plug", "icekeys" KEYS "pattern");
    start_serving("--sim icebreaker" KEYS "serve");
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        assert_fails(1, CAUSE, commands[i], text_of("icekeys %s", commands[i]));
        assert_fails(1, CAUSE, "stop", text_of("icekeys" KEYS "%s", commands[i]));
    }
    struct outcome doctor = shell("icekeys doctor");
    assert_int_equal(doctor.status, 1);
    assert_contains(doctor.out, CAUSE);
    assert_fails(2, CAUSE, "--http-port", "icekeys text A --snapshot panel.png");

    // The service is not to blame if the user has asked for another board.
    assert_null(strstr(shell("icekeys --device absent" KEYS "pattern").err, "service"));
    shell_ok("icekeys --sim icebreaker" KEYS "text A --snapshot panel.png");
}

static void a_board_that_the_service_has_open_is_not_just_in_use(void **state)
{
    struct rig *rig = rig_start("icebreaker --keys sb6432:2 --live --behavioural");
    char *board = text_of("--device unix:%s" KEYS, rig->socket);
    start_serving(text_of("%s serve", board));
    assert_fails(1, CAUSE, "pattern", text_of("icekeys %s pattern", board));
    assert_fails(1, CAUSE, "--snapshot", text_of("icekeys %s text A --snapshot panel.png", board));
    stop_serving(NULL);
    rig_stop(rig);
}

static void the_socket_of_a_service_is_no_live_panel(void **state)
{
#define WITHIN_A_MINUTE "timeout -s KILL 60 " BUILD "/san/icekeys" KEYS
    start_serving("--sim icebreaker" KEYS "serve --socket any");
    assert_fails(2, "socket of a service", "--socket any",
                 WITHIN_A_MINUTE "--device unix:any text A");
    assert_fails(2, "socket of a service", "--socket any",
                 "ICEKEYS_DEVICE=unix:absent,any " WITHIN_A_MINUTE "pattern");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVING(commands_that_need_a_board_name_the_service),
        SERVING(a_board_that_the_service_has_open_is_not_just_in_use),
        SERVING(the_socket_of_a_service_is_no_live_panel),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

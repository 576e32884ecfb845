// A live board whose process is stopped, as by SIGSTOP or a debugger.
#include "tests/support/rig.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define KEYS "nkk64x32:2x1"
#define MODEL "icebreaker --keys nkk64x32:2 --live --behavioural"

static void stop(const struct rig *rig)
{
    assert_int_equal(kill(rig->client.process, SIGSTOP), 0);
    assert_int_equal(waitpid(rig->client.process, NULL, WUNTRACED), rig->client.process);
}

static void resume(const struct rig *rig)
{
    assert_int_equal(kill(rig->client.process, SIGCONT), 0);
}

static void it_is_lost_and_comes_back(void **state)
{
    struct rig *rig = rig_start(
        strcmp(*state, "model") == 0 ? MODEL : "icebreaker --keys nkk64x32:2 --gap-us=0 --live");
    icekeys *panel = rig_open(rig, KEYS, strcmp(*state, "model") == 0 ? NULL : "gap=0");
    stop(rig);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    struct picture picture = stage_random_picture(panel, 1);
    assert_refused(panel, icekeys_commit(panel), ICEKEYS_ERROR_LINK,
                   "stopped answering: let its process continue");

    resume(rig);
    expect_event(panel, ICEKEYS_EVENT_BOARD_BACK, -1, 0);
    assert_ok(panel, icekeys_wait_shown(panel, 60000));
    assert_true(shows(view_of(panel, 1).dark, picture));
    close_panel(panel);
    rig_stop(rig);
}

// The answer to the view that failed arrives later, and must not pass for that of the next one.
static void a_view_fails_and_the_next_is_right(void **state)
{
    struct rig *rig = rig_start(MODEL);
    icekeys *panel = rig_open(rig, KEYS, NULL);
    stage_random_picture(panel, 0);
    struct picture picture = stage_random_picture(panel, 1);
    commit_and_wait(panel);
    stop(rig);
    icekeys_sim_view view = {.size = sizeof view};
    assert_refused(panel, icekeys_sim_get_view(panel, 0, &view), ICEKEYS_ERROR_LINK,
                   "does not answer");
    assert_refused(panel, icekeys_sim_set_contact(panel, 0, true), ICEKEYS_ERROR_LINK,
                   "does not answer");

    resume(rig);
    for (int tries = 0; icekeys_sim_get_view(panel, 1, &view) != ICEKEYS_OK; tries++) {
        assert_true(tries < 6000);
        usleep(10000);
    }
    assert_true(shows(view.dark, picture));
    icekeys_shut_down(panel);
    close_panel(panel);
    rig_stop(rig);
}

// The press arrives before the loss does only if the engine does not wait for the stopped board.
// Closing must not wait for it for ever either.
static void the_other_board_goes_on_and_the_panel_closes(void **state)
{
    struct rig *first = rig_start("icebreaker --keys nkk64x32:16 --live --behavioural");
    struct rig *second = rig_start(MODEL);
    icekeys *panel =
        open_panel(text_of("unix:%s,%s", first->socket, second->socket), "nkk64x32:18x1");
    stop(first);
    stage_random_picture(panel, 0);
    assert_ok(panel, icekeys_commit(panel));
    rig_set_contact(second, 1, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 17, 1);
    expect_event(panel, ICEKEYS_EVENT_BOARD_LOST, -1, 0);
    assert_int_equal(icekeys_close(panel), ICEKEYS_ERROR_LINK);
    resume(first);
    rig_stop(first);
    rig_stop(second);
}

// A stopped process accepts no connection, so its backlog fills up.
static void opening_fails_and_its_owner_can_end_it(void **state)
{
    struct rig *rig = rig_start(MODEL);
    icekeys *panel = NULL;
    char *device = text_of("unix:%s", rig->socket);
    stop(rig);
    assert_refused(NULL, icekeys_open(&panel, device, KEYS), ICEKEYS_ERROR_LINK, "does not answer");
    for (int probe = 0; probe < 20; probe++)
        assert_true(ik_sim_answers(rig->socket));
    assert_refused(NULL, icekeys_open(&panel, device, KEYS), ICEKEYS_ERROR_LINK, "does not answer");

    ik_sim_close(&rig->client);
    assert_int_equal(access(rig->socket, F_OK), -1);
    free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST_WITH(it_is_lost_and_comes_back, "model"),
        TEST_WITH(it_is_lost_and_comes_back, "gateware"),
        cmocka_unit_test(a_view_fails_and_the_next_is_right),
        cmocka_unit_test(the_other_board_goes_on_and_the_panel_closes),
        cmocka_unit_test(opening_fails_and_its_owner_can_end_it),
    };
    // The faults that these tests look for make a call hang.
    alarm(120);
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

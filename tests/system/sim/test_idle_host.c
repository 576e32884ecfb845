// A live panel whose program is idle, or stopped.
#include "tests/support/rig.h"

#include <inttypes.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#define KEYS "nkk64x32:2x1"
#define MODEL "icebreaker --keys nkk64x32:2 --live --behavioural"

enum { POLL_BYTES = 10 };

// A busy machine can only make the polls fewer.
static void assert_polled_at_most_every(icekeys *panel, uint64_t interval_us)
{
    uint64_t began = icekeys_time_us(panel), bytes = stats_of(panel).link_bytes;
    assert_ok(panel, icekeys_sleep_until(panel, began + 3 * interval_us));
    uint64_t polls = (stats_of(panel).link_bytes - bytes) / POLL_BYTES;
    assert_in_range(polls, 0, (icekeys_time_us(panel) - began) / interval_us + 2);
}

static void an_idle_board_is_seldom_polled(void **state)
{
    struct rig *rig = rig_start(MODEL);
    icekeys *panel = rig_open(rig, KEYS, NULL);
    commit_and_wait(panel);
    assert_polled_at_most_every(panel, 250000);
    assert_ok(panel, icekeys_set_standby(panel, true));
    assert_polled_at_most_every(panel, 500000);
    rig_set_contact(rig, 1, true);
    expect_event(panel, ICEKEYS_EVENT_DOWN, 1, 0);
    close_panel(panel);
    rig_stop(rig);
}

static bool comes_at(icekeys *panel, icekeys_event_type type, uint64_t time_us)
{
    icekeys_event event = {0};
    bool is_right = icekeys_next_event(panel, &event, 60000) == 1 && event.type == type &&
                    event.time_us >= time_us && event.time_us < time_us + 1000;
    if (!is_right)
        fprintf(stderr, "event %d came at %" PRIu64 ", not %d at %" PRIu64 "\n", event.type,
                event.time_us, type, time_us);
    return is_right;
}

// The program stops the board, leaves a commit unanswered, and stops itself.
static bool run_stopped_program(const struct rig *rig)
{
    icekeys *panel = NULL;
    icekeys_event now;
    if (icekeys_open(&panel, text_of("unix:%s", rig->socket), KEYS) != ICEKEYS_OK ||
        icekeys_sim_set_contact(panel, 0, true) != ICEKEYS_OK ||
        icekeys_next_event(panel, &now, 60000) != 1)
        return false;
    const icekeys_sim_press press = {1, 0, now.time_us + 2000000, 100000};
    icekeys_sim_add_press(panel, &press);
    icekeys_sim_get_view(panel, 0, &(icekeys_sim_view){.size = sizeof(icekeys_sim_view)});
    kill(rig->client.process, SIGSTOP);
    icekeys_commit(panel);
    icekeys_wait_shown(panel, 20);
    raise(SIGSTOP);

    icekeys_wait_shown(panel, 20);
    kill(rig->client.process, SIGCONT);
    return comes_at(panel, ICEKEYS_EVENT_DOWN, press.start_us) &&
           comes_at(panel, ICEKEYS_EVENT_UP, press.start_us + press.length_us) &&
           icekeys_close(panel) == ICEKEYS_OK;
}

// The stop lasts for more than one wrap of a record's time after the press.
static void a_stopped_program_keeps_its_board_and_gets_true_times(void **state)
{
    struct rig *rig = rig_start(MODEL);
    int status = 0;
    pid_t program = fork();
    if (program == 0)
        _exit(!run_stopped_program(rig));
    assert_int_equal(waitpid(program, &status, WUNTRACED), program);
    assert_true(WIFSTOPPED(status));
    usleep(6500000);
    assert_int_equal(kill(program, SIGCONT), 0);
    assert_int_equal(waitpid(program, &status, 0), program);
    assert_int_equal(status, 0);
    rig_stop(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_idle_board_is_seldom_polled),
        cmocka_unit_test(a_stopped_program_keeps_its_board_and_gets_true_times),
    };
    alarm(180);
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

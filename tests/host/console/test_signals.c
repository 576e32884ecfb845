// Tests when a second signal ends the program at once.
#include "console/signals.h"
#include "tests/support/testing.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static int status_after_two_signals(useconds_t apart_us)
{
    pid_t child = fork();
    if (child == 0) {
        catch_signals();
        raise(SIGTERM);
        if (apart_us > 0)
            usleep(apart_us);
        raise(SIGTERM);
        _exit(was_interrupted() ? 0 : 1);
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

static void the_two_signals_of_timeout_are_one_request(void **state)
{
    assert_int_equal(status_after_two_signals(0), 0);
}

static void a_later_signal_ends_the_program(void **state)
{
    int status = status_after_two_signals(600000);
    assert_true(WIFSIGNALED(status));
    assert_int_equal(WTERMSIG(status), SIGTERM);
}

static void a_hang_up_ends_the_program_cleanly_unless_it_is_ignored(void **state)
{
    for (int is_ignored = 0; is_ignored <= 1; is_ignored++) {
        pid_t child = fork();
        if (child == 0) {
            signal(SIGHUP, is_ignored ? SIG_IGN : SIG_DFL);
            catch_signals();
            raise(SIGHUP);
            _exit(was_interrupted() == is_ignored);
        }
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_int_equal(status, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_two_signals_of_timeout_are_one_request),
        cmocka_unit_test(a_later_signal_ends_the_program),
        cmocka_unit_test(a_hang_up_ends_the_program_cleanly_unless_it_is_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

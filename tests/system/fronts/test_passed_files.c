// Files and pipes that a client passes to a service which could not open them itself.
#include "fronts/pipe/passed_files.h"
#include "tests/support/served.h"
#include "tests/support/service_client.h"

#include <fcntl.h>
#include <sys/socket.h>
#include <unistd.h>

#define SERVICE "--sim icebreaker --keys sb6432:2x1 serve"

static long count_descriptors(void)
{
    return strtol(shell_ok("ls /proc/%d/fd | wc -l", served_process()), NULL, 10);
}

// As root, the service first loses the capabilities with which it could read anything. It can then
// neither open a file of mode 0, nor look into the command's /proc/PID/fd.
static void start_without_privileges(void)
{
    start_serving_under(geteuid() == 0 ? "setpriv --bounding-set -all --inh-caps -all" : "",
                        SERVICE);
}

static void standard_input_reaches_a_service_that_may_not_open_it(void **state)
{
    struct picture first = random_picture(64, 32), second = random_picture(64, 32);
    append_pbm("first.pbm", first);
    append_pbm("second.pbm", second);
    start_without_privileges();
    shell_ok("{ chmod 0 /proc/self/fd/1; cat first.pbm; } | icekeys show - --key 0");
    assert_same_picture(page_shows(0), first);
    shell_ok("{ chmod 0 /proc/self/fd/1; cat first.pbm second.pbm; } | icekeys play - --key 0");
    assert_same_picture(page_shows(0), second);
    shell_ok("{ chmod 0 second.pbm; icekeys show - --key 1; } <second.pbm");
    assert_same_picture(page_shows(1), second);
    assert_fails(1, "the pipe is text", "give a picture", "echo junk | icekeys show -");
}

static int open_private_picture(const char *path, struct picture picture)
{
    append_pbm(path, picture);
    int file = open(path, O_RDONLY | O_CLOEXEC);
    shell_ok("chmod 0 %s", path);
    return file;
}

static void pass_and_close(int client, int descriptor, const char *name)
{
    assert_true(pass_file(client, descriptor, name));
    close(descriptor);
}

static void a_name_lasts_for_one_batch_and_a_playlist_outlives_it(void **state)
{
    struct picture one = random_picture(64, 32), two = random_picture(64, 32);
    start_without_privileges();
    int client = join_service();
    long descriptors = count_descriptors();
    pass_and_close(client, open_private_picture("one.pbm", one), "a b");
    pass_and_close(client, open_private_picture("two.pbm", two), "c");
    say(client, "begin\nshow 'a b' --key 0\nplay c 'a b' c --fps 20 --key 1\ncommit\nwait "
                "--clips\nshow c\n");
    for (int line = 4; line <= 8; line++)
        assert_string_equal(next_line(client), text_of("{\"line\":%d,\"ok\":true}", line));
    assert_contains(next_line(client), "cannot read c: No such file");
    for (int tries = 0; count_descriptors() != descriptors; tries++, usleep(20000))
        require(tries < 1000, "the service keeps the files open");
    assert_same_picture(page_shows(0), one);
    assert_same_picture(page_shows(1), two);
    close(client);
}

static void a_socket_can_be_passed_but_the_services_own_cannot_be_named(void **state)
{
    start_serving(SERVICE);
    int client = join_service(), ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends), 0);
    say(ends[0], "P1 1 1 1\n");
    close(ends[0]);
    pass_and_close(client, ends[1], "dot");
    say(client, "show dot --key 0 --fit stretch\nshow /proc/self/fd/3\nshow /dev/fd/3\n");
    assert_contains(next_line(client), "\"ok\":true");
    for (int line = 0; line < 2; line++)
        assert_contains(next_line(client), "a file that the service has open");
    assert_int_equal(strspn(page_says(".keys[0].pixels"), "f"), 512);
    close(client);
}

static void a_flood_of_descriptors_is_not_kept(void **state)
{
    start_serving(SERVICE);
    int client = join_service();
    long descriptors = count_descriptors();
    say(client, "begin\n");
    next_line(client);
    for (int i = 0; i < 3 * MOST_PASSED_FILES; i++)
        pass_and_close(client, open("/dev/null", O_RDONLY | O_CLOEXEC), "flood");
    say(client, "color red\n");
    assert_contains(next_line(client), "\"ok\":true");
    assert_int_equal(count_descriptors(), descriptors + MOST_PASSED_FILES);
    say(client, "abort\n");
    next_line(client);
    assert_int_equal(count_descriptors(), descriptors);
    close(client);
}

static void a_named_pipe_whose_writer_has_gone_plays_to_its_end(void **state)
{
    struct picture picture = random_picture(64, 32);
    append_pbm("frame.pbm", picture);
    start_serving(SERVICE);
    int client = join_service();
    shell_ok("mkfifo named");
    int pipe = open("named", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    shell_ok("cat frame.pbm >named");
    pass_and_close(client, pipe, "named");
    say(client, "play named --key 0\nwait --clips\n");
    for (int line = 0; line < 2; line++)
        assert_contains(next_line(client), "\"ok\":true");
    assert_same_picture(page_shows(0), picture);
    close(client);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVING(standard_input_reaches_a_service_that_may_not_open_it),
        SERVING(a_name_lasts_for_one_batch_and_a_playlist_outlives_it),
        SERVING(a_socket_can_be_passed_but_the_services_own_cannot_be_named),
        SERVING(a_flood_of_descriptors_is_not_kept),
        SERVING(a_named_pipe_whose_writer_has_gone_plays_to_its_end),
    };
    return cmocka_run_group_tests(tests, enter_scratch_directory, leave_scratch_directory);
}

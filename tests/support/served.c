#include "tests/support/served.h"

#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

static pid_t process;

void start_serving(const char *arguments)
{
    start_serving_under("", arguments);
}

void start_serving_under(const char *wrapper, const char *arguments)
{
    remove("address");
    char *const argv[] = {"bash", "-c",
                          text_of("exec %s '" BUILD
                                  "/san/icekeys' %s --http-port 0 </dev/null >address 2>served.log",
                                  wrapper, arguments),
                          NULL};
    assert_int_equal(posix_spawnp(&process, argv[0], NULL, NULL, argv, environ), 0);
    while (shell("grep -qs ^http address || ! sleep 0.05").status != 0) {
        bool has_ended = waitpid(process, NULL, WNOHANG) == process;
        process = has_ended ? 0 : process;
        require(!has_ended, "%s", shell("cat served.log").out);
    }
    const char *url = shell_ok("grep ^http address | tr -d '\\n'");
    setenv("URL", url, 1);
}

int stop_serving(void **state)
{
    int status = 0;
    if (process > 0 && kill(process, SIGTERM) == 0)
        waitpid(process, &status, 0);
    process = 0;
    require(status == 0, "it ended with %#x: %s", (unsigned)status, shell("cat served.log").out);
    return 0;
}

int served_process(void)
{
    return process;
}

long served_memory_kb(void)
{
    return memory_kb(process, "RssAnon");
}

const char *page_says(const char *filter)
{
    return shell_ok(CURL "${URL}state | jq -r '%s'", filter);
}

struct picture page_shows(int key)
{
    struct picture picture = blank_picture(64, 32);
    const char *digits = page_says(text_of(".keys[%d].pixels", key));
    assert_int_equal(strlen(digits), 513);
    for (size_t i = 0; i < 256; i++)
        picture.bits[i / 8 * picture.stride + i % 8] =
            (uint8_t)strtol((const char[]){digits[2 * i], digits[2 * i + 1], 0}, NULL, 16);
    return picture;
}

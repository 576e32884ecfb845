#include "tests/support/scripted_companion.h"

#include <arpa/inet.h>
#include <libavutil/base64.h>
#include <netinet/tcp.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

// This time-out only keeps a failed test from hanging.
static const struct timeval PATIENCE = {.tv_sec = 60};

struct companion companion_listen(void)
{
    struct companion companion = {.listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    socklen_t size = sizeof address;
    setsockopt(companion.listener, SOL_SOCKET, SO_RCVTIMEO, &PATIENCE, sizeof PATIENCE);
    setsockopt(companion.listener, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    assert_int_equal(bind(companion.listener, (struct sockaddr *)&address, size), 0);
    assert_int_equal(listen(companion.listener, 4), 0);
    assert_int_equal(getsockname(companion.listener, (struct sockaddr *)&address, &size), 0);
    companion.port = ntohs(address.sin_port);
    return companion;
}

struct companion companion_start(const char *options)
{
    struct companion companion = companion_listen();
    // The client dies with the test, because it would otherwise try to reconnect for ever.
    char *const argv[] = {"sh", "-c",
                          text_of("exec setpriv --pdeathsig KILL " BUILD
                                  "/san/icekeys %s127.0.0.1:%d >out 2>log",
                                  options, companion.port),
                          NULL};
    assert_int_equal(posix_spawnp(&companion.icekeys, argv[0], NULL, NULL, argv, environ), 0);
    return companion;
}

void companion_stop(struct companion *companion)
{
    int status = 0;
    kill(companion->icekeys, SIGTERM);
    assert_int_equal(waitpid(companion->icekeys, &status, 0), companion->icekeys);
    close(companion->listener);
    require(status == 0, "status %d: %s", status, read_file("log", NULL));
}

void companion_hang_up(struct companion *companion)
{
    if (companion->client)
        fclose(companion->client);
    companion->client = NULL;
}

const char *companion_accept(struct companion *companion, const char *api_version)
{
    int client = accept4(companion->listener, NULL, NULL, SOCK_CLOEXEC);
    require(client >= 0, "no client came: %s", read_file("log", NULL));
    companion_hang_up(companion);
    companion->client = fdopen(client, "r");
    companion_say(companion,
                  "BEGIN CompanionVersion=\"5.0.3\" ApiVersion=\"%s\" \nCAPS NONSQUARE=1 \n",
                  api_version);
    const char *line = companion_hear(companion);
    require(line && strncmp(line, "ADD-DEVICE ", 11) == 0, "no ADD-DEVICE came");
    return line;
}

void companion_say(struct companion *companion, const char *format, ...)
{
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    assert_int_equal(send(fileno(companion->client), text, length, MSG_NOSIGNAL), length);
    free(text);
}

const char *companion_hear(struct companion *companion)
{
    static char line[65536];
    for (int pings = 0; pings < 30 && fgets(line, sizeof line, companion->client); pings++) {
        *strchrnul(line, '\n') = '\0';
        if (strncmp(line, "PING ", 5) != 0)
            return line;
        companion_say(companion, "PONG %s \n", line + 5);
    }
    return NULL;
}

void companion_sync(struct companion *companion)
{
    companion_say(companion, "PING a \"b\"\r\n");
    assert_string_equal(companion_hear(companion), "PONG a \"b\"");
}

const char *base64_of(const void *bytes, size_t count)
{
    static char text[32768];
    return av_base64_encode(text, sizeof text, bytes, (int)count);
}

#include "tests/support/service_client.h"

#include "tests/support/testing.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

int connect_to_service(void)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "icekeys-%u.service", geteuid());
    int client = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    assert_int_equal(connect(client, (struct sockaddr *)&address, sizeof address), 0);
    return client;
}

void say(int client, const char *text)
{
    assert_int_equal(send(client, text, strlen(text), MSG_NOSIGNAL), strlen(text));
}

const char *next_line(int client)
{
    static char line[1024];
    size_t length = 0;
    struct pollfd ready = {client, POLLIN, 0};
    do
        assert_int_equal(poll(&ready, 1, 60000), 1);
    while (read(client, line + length, 1) == 1 && line[length] != '\n' &&
           ++length < sizeof line - 1);
    line[length] = '\0';
    return line;
}

int join_service(void)
{
    int client = connect_to_service();
    say(client, "wait\n");
    assert_string_equal(next_line(client), "{\"line\":1,\"ok\":true}");
    return client;
}

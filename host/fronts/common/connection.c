#include "fronts/common/connection.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

// After a failure, the listener is not polled. If we have run out of descriptors, it would stay
// readable and the loop would spin.
int accept_next(int listener, struct wait *wait)
{
    int connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
    if (connection >= 0 || errno == EAGAIN)
        wait_for(wait, listener, POLLIN);
    return connection;
}

void wait_for_lines(struct wait *wait, const struct line_reader *reader)
{
    if (line_reader_has_more(reader))
        wait_at_most(wait, 0);
    else if (!reader->ended)
        wait_for(wait, reader->descriptor, POLLIN);
}

// Unread input is discarded first. Otherwise closing would reset the connection, and the peer might
// drop lines that it has not read yet.
void hang_up(int connection)
{
    enum { MOST_DISCARDED = 16 << 20 };
    shutdown(connection, SHUT_WR);
    recv(connection, NULL, MOST_DISCARDED, MSG_DONTWAIT | MSG_TRUNC);
    close(connection);
}

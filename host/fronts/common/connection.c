#include "fronts/common/connection.h"

#include <sys/socket.h>
#include <unistd.h>

void wait_for_lines(struct wait *wait, const struct line_reader *reader)
{
    wait_for(wait, reader->descriptor, POLLIN);
    if (line_reader_has_more(reader))
        wait_at_most(wait, 0);
}

// With input unread, closing would reset the connection, and the peer might drop what it has.
void hang_up(int connection)
{
    enum { MOST_DISCARDED = 16 << 20 };
    shutdown(connection, SHUT_WR);
    recv(connection, NULL, MOST_DISCARDED, MSG_DONTWAIT | MSG_TRUNC);
    close(connection);
}

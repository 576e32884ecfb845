// icekeys-sim: a virtual board as a program of its own. libicekeys starts it with a
// socket as its standard input, and it ends when that closes.
#include "sim/boards/tiles.h"
#include "sim/run/arguments.h"
#include "sim/run/server.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static int listen_at(const char *path)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path)
        give_up("the socket's path is too long: %s", path);
    memcpy(address.sun_path, path, strlen(path));

    // A socket that refuses connections was left behind by a board that was killed.
    struct stat status;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connect(probe, (struct sockaddr *)&address, sizeof address) == 0)
        give_up("a virtual board is running at %s already: stop it, or choose another socket",
                path);
    if (errno == ECONNREFUSED && lstat(path, &status) == 0 && S_ISSOCK(status.st_mode))
        unlink(path);
    close(probe);

    mode_t old_mask = umask(0177);
    int listener = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (listener < 0 || bind(listener, (struct sockaddr *)&address, sizeof address) != 0 ||
        listen(listener, 8) != 0)
        give_up("cannot listen on %s: %s", path, strerror(errno));
    umask(old_mask);
    return listener;
}

int main(int argc, char **argv)
{
    // Ctrl-C reaches the whole process group, but the client still needs the board while it
    // finishes.
    signal(SIGINT, SIG_IGN);
    signal(SIGTERM, SIG_IGN);

    static struct board board;
    struct arguments arguments = build_board(&board, argc, argv);
    struct board *each = NULL;
    for (unsigned index = 0; (each = board_or_tile(&board, index)); index++)
        if (arguments.traces[index])
            panel_trace(&each->panel, arguments.traces[index]);
    int listener = arguments.socket ? listen_at(arguments.socket) : -1;

    board_power_up(&board);
    if (board.tiles)
        tiles_power_up(&board);
    serve(&board, STDIN_FILENO, listener, &arguments);

    if (arguments.socket)
        unlink(arguments.socket);
    if (board.tiles)
        tiles_release(&board);
    board_release(&board);
    return 0;
}

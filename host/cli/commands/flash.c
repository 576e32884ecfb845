#include "base/board_types.h"
#include "cli/commands/commands.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Beside the program in a build, and under share/ once it is installed.
static bool find_bitstream(const char *board, char path[PATH_MAX])
{
    static const char *const folders[] = {"", "../share/icekeys/"};
    ssize_t length = readlink("/proc/self/exe", path, PATH_MAX - 64);
    char *slash = length > 0 ? memrchr(path, '/', (size_t)length) : NULL;
    for (size_t i = 0; i < 2 && slash; i++) {
        snprintf(slash + 1, 63, "%s%s.bin", folders[i], board);
        if (access(path, R_OK) == 0)
            return true;
    }
    return false;
}

icekeys_status command_flash(struct cli *cli)
{
    struct console *console = &cli->console;
    const struct ik_board_type *board = NULL;
    IK_TRY(ik_board_type_named(&board, cli->arguments.words[1], &console->error));
    if (cli->arguments.values[OPTION_SIM])
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "a virtual board needs no flashing: leave out --sim");
    char path[PATH_MAX], device[256];
    if (!find_bitstream(board->name, path))
        return ik_fail(&console->error, ICEKEYS_ERROR_FILE,
                       "there is no %s.bin: run \"make bitstreams\", and install again",
                       board->name);

    const char *serial = cli->arguments.values[OPTION_DEVICE];
    snprintf(device, sizeof device, "s:0x0403:0x6010:%s", serial ? serial : "");
    char *const argv[] = {"iceprog", serial ? "-d" : path, serial ? device : NULL, path, NULL};
    pid_t process = 0;
    int status = 0, result = posix_spawnp(&process, argv[0], NULL, NULL, argv, environ);
    if (result != 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_SYSTEM,
                       "cannot run iceprog (%s): install fpga-icestorm", strerror(result));
    if (waitpid(process, &status, 0) < 0 || status != 0)
        return ik_fail(&console->error, ICEKEYS_ERROR_LINK,
                       "iceprog failed: see its message above");
    return ICEKEYS_OK;
}

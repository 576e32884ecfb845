// The flash command, which writes a bitstream to a board by running iceprog.
#include "base/board_types.h"
#include "cli/commands/commands.h"
#include "cli/commands/flash_target.h"
#include "console/log.h"

#include <errno.h>
#include <limits.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

// Bitstreams are beside the program in a build, and under share/ once it is installed.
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

    const char *named = cli->arguments.values[OPTION_DEVICE], *preset = getenv("ICEKEYS_DEVICE");
    struct flash_target target;
    IK_TRY(choose_flash_target(&target, board->name,
                               named || !preset || !preset[0] ? named : preset, &console->error));
    log_line("programming \"%s\" at %s as %s", target.product, target.socket, board->name);

    // With libftdi 0, which Debian's iceprog has, the numbers must have three digits. With libftdi
    // 1, the leading zeros do no harm: the numbers are still decimal.
    snprintf(device, sizeof device, "d:%03d/%03d", target.bus, target.address);
    char *const argv[] = {"iceprog", "-d", device, path, NULL};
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

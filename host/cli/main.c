// The icekeys command. It parses the arguments, runs the command in this process or in a service,
// and turns the result into an exit status.
#include "base/board_types.h"
#include "cli/commands/commands.h"
#include "cli/dispatch.h"
#include "cli/help.h"
#include "cli/remote/remote.h"
#include "cli/service_checks.h"
#include "cli/view/snapshot.h"
#include "fronts/common/json_output.h"
#include "fronts/pipe/service_socket.h"

#include <fcntl.h>
#include <libavutil/log.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2 };

// A command that names no board goes to the service, if one is running. If the command names its
// keys, or $ICEKEYS_DEVICE is set, it first tries to open a board itself.
static icekeys_status run_locally_or_in_service(struct cli *cli, const struct command *command)
{
    const char *const *values = cli->arguments.values, *preset = getenv("ICEKEYS_DEVICE");
    const char *socket = values[OPTION_SOCKET];
    bool needs_own_board = !can_be_served(command) || values[OPTION_SNAPSHOT];
    // serve listens before it opens its board, so it would find itself.
    if (needs_own_board && command->run != command_serve)
        cli->service_is_running = service_is_running;
    if (needs_own_board || values[OPTION_SIM] || values[OPTION_DEVICE])
        return run_command(cli);
    icekeys_status status = ICEKEYS_OK;
    bool needs_service = socket || needs_open_panel(command);
    bool tries_locally_first =
        !needs_service && (values[OPTION_KEYS] || values[OPTION_PANEL] || (preset && preset[0]));
    if (tries_locally_first) {
        status = run_command(cli);
        if (cli->console.panel ||
            (status != ICEKEYS_ERROR_IN_USE && status != ICEKEYS_ERROR_NOT_FOUND))
            return status;
    }
    struct ik_error connect_error;
    int connection = -1;
    if (service_connect(&connection, socket, &connect_error) == ICEKEYS_OK)
        return remote_run(cli, connection);
    if (socket || connect_error.status == ICEKEYS_ERROR_PERMISSION)
        return (cli->console.error = connect_error).status;
    return tries_locally_first ? status : run_command(cli);
}

// Opens /dev/null as each standard stream that is closed. Otherwise the next file or socket that
// we open would get that descriptor, and receive our output.
static void occupy_standard_descriptors(void)
{
    int descriptor = 0;
    while ((descriptor = open("/dev/null", O_RDWR)) >= 0 && descriptor <= STDERR_FILENO) {
    }
    if (descriptor >= 0)
        close(descriptor);
}

static icekeys_status run(struct cli *cli, int argc, char **argv)
{
    struct console *console = &cli->console;
    IK_TRY(parse_arguments(&cli->arguments, argc - 1, (const char **)(void *)(argv + 1),
                           &console->error));
    const struct command *command = NULL;
    bool only_stages = false;
    if (cli->arguments.values[OPTION_HELP]) {
        if (find_command(cli, &command) == ICEKEYS_OK)
            print_command_help(command);
        else
            print_overview();
        return ICEKEYS_OK;
    }
    if (cli->arguments.values[OPTION_VERSION]) {
        printf("icekeys %s\nlibrary %s, protocol %u, gateware %u\n", ICEKEYS_VERSION,
               icekeys_version(), ik_protocol_version, ik_gateware_version);
        return ICEKEYS_OK;
    }

    IK_TRY(find_command(cli, &command));
    IK_TRY(check_command(cli, &only_stages));
    IK_TRY(run_locally_or_in_service(cli, command));
    if (!console->panel)
        return ICEKEYS_OK;
    if (!cli->shared)
        IK_TRY(console_wait_despite_lost_tiles(console));
    const char *snapshot = cli->arguments.values[OPTION_SNAPSHOT];
    return snapshot ? write_snapshot(console, snapshot) : ICEKEYS_OK;
}

int main(int argc, char **argv)
{
    av_log_set_level(AV_LOG_QUIET);
    occupy_standard_descriptors();
    signal(SIGXFSZ, SIG_IGN);
    struct cli cli = {
        .check = check_command, .run = run_command, .check_devices = refuse_service_as_board};
    icekeys_status status = run(&cli, argc, argv);

    icekeys_status closed = cli_close(&cli);
    if (status == ICEKEYS_OK)
        status = console_check(&cli.console, closed);
    if (status == ICEKEYS_OK)
        status = check_output(&cli.console.error);

    int exit_status = status == ICEKEYS_ERROR_ARGUMENT ? EXIT_USAGE : EXIT_FAILED;
    if (status == ICEKEYS_OK)
        exit_status = EXIT_DONE;
    else
        fprintf(stderr, "icekeys: %s\n", cli.console.error.text);
    if (cli.console.has_stuck_worker)
        _exit(exit_status);
    return exit_status;
}

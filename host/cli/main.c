#include "base/board_types.h"
#include "cli/table.h"
#include "cli/view/snapshot.h"

#include <errno.h>
#include <libavutil/log.h>
#include <string.h>

enum { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_WRONG_CALL = 2 };

static icekeys_status run(struct cli *cli, int argc, char **argv)
{
    struct console *console = &cli->console;
    IK_TRY(parse_arguments(&cli->arguments, argc - 1, argv + 1, &console->error));
    if (cli->arguments.values[OPTION_HELP]) {
        print_help(stdout);
        return ICEKEYS_OK;
    }

    if (cli->arguments.values[OPTION_VERSION]) {
        printf("icekeys %s\nlibrary %s, protocol %u, gateware %u\n", ICEKEYS_VERSION,
               icekeys_version(), ik_protocol_version, ik_gateware_version);
        return ICEKEYS_OK;
    }

    IK_TRY(run_command(cli));
    if (!console->panel)
        return ICEKEYS_OK;
    if (!cli->shared)
        IK_TRY(console_wait_shown(console));
    const char *snapshot = cli->arguments.values[OPTION_SNAPSHOT];
    return snapshot ? write_snapshot(console, snapshot) : ICEKEYS_OK;
}

int main(int argc, char **argv)
{
    av_log_set_level(AV_LOG_QUIET);
    struct cli cli = {.run = run_command};
    icekeys_status status = run(&cli, argc, argv);

    icekeys_status closed = cli_close(&cli);
    if (status == ICEKEYS_OK)
        status = console_check(&cli.console, closed);
    if (fflush(stdout) != 0 && status == ICEKEYS_OK)
        status = ik_fail(&cli.console.error, ICEKEYS_ERROR_FILE,
                         "cannot write to standard output: %s", strerror(errno));

    if (status == ICEKEYS_OK)
        return EXIT_DONE;
    fprintf(stderr, "icekeys: %s\n", cli.console.error.text);
    return status == ICEKEYS_ERROR_ARGUMENT ? EXIT_WRONG_CALL : EXIT_FAILED;
}

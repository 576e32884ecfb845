#include "fronts/pipe/pipe.h"
#include "cli/commands/commands.h"
#include "console/signals.h"

static icekeys_status run_words(void *context, int count, char *const *words)
{
    struct cli *cli = context;
    IK_TRY(parse_arguments(&cli->arguments, count, words, &cli->console.error));
    return cli->run(cli);
}

icekeys_status command_pipe(struct cli *cli)
{
    IK_TRY(cli_open_chosen(cli));
    catch_signals();
    const struct arguments own = cli->arguments;
    cli->in_pipe = true;
    icekeys_status status = pipe_run(&cli->console, (struct pipe_commands){run_words, cli});
    cli->arguments = own;
    return status;
}

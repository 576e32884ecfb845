#include "cli/dispatch.h"

#include "cli/commands/commands.h"
#include "cli/help.h"

static bool takes(const struct cli *cli, const struct command *command, int id)
{
    static const bool chooses_panel[OPTION_COUNT] = {PANEL_OPTIONS};
    if (command->options[id] || cli->in_pipe)
        return command->options[id];
    // help ignores every option that chooses the panel, so that it works in an alias that has them.
    return chooses_panel[id] || (id == OPTION_SOCKET && (can_be_served(command) || !command->run));
}

static icekeys_status check_options(struct cli *cli, const struct command *command)
{
    for (int id = 0; id < OPTION_COUNT; id++)
        if (cli->arguments.values[id] && !takes(cli, command, id))
            return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                           "%s does not take --%s: see \"icekeys %s --help\"", command->name,
                           OPTIONS[id].name, command->name);
    return ICEKEYS_OK;
}

static icekeys_status check_operands(struct cli *cli, const struct command *command)
{
    struct console *console = &cli->console;
    const struct arguments *arguments = &cli->arguments;
    int words = command->operand ? 2 : 1;
    if (command->operand && command->operand[0] != '[' && arguments->word_count < words)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "something is missing: write %s %s",
                       command->name, command->operand);
    bool has_key_each = arguments->key_list_count == arguments->word_count - 1;
    if (arguments->time_count > 1 && command->run != command_play)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT, "--for is given twice: keep one");
    if (command->run == command_play || (command->run == command_text && has_key_each))
        words = arguments->word_count;
    else if (arguments->key_list_count > 1)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "--key is given twice: write a list, as in --key 0-3,7");
    if (arguments->dashed_word && (command->run != command_text || arguments->word_count > words))
        return refuse_option(arguments->dashed_word, &console->error);
    if (arguments->word_count > words && command->run == command_companion)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is one word too many: write the servers as a list, as in main,spare",
                       arguments->words[words]);
    if (arguments->word_count > words)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "\"%s\" is one word too many for %s: put quotes around text with spaces",
                       arguments->words[words], command->name);
    return ICEKEYS_OK;
}

icekeys_status find_command(struct cli *cli, const struct command **command)
{
    struct ik_error *error = &cli->console.error;
    const char *name = cli->arguments.words[0];
    *command = cli->arguments.word_count > 0 ? command_named(name) : NULL;
    if (*command)
        return ICEKEYS_OK;
    if (cli->arguments.word_count == 0)
        ik_set_error(error, ICEKEYS_ERROR_ARGUMENT, "no command: see \"icekeys --help\"");
    else if (name == cli->arguments.dashed_word)
        refuse_option(name, error);
    else
        refuse_command(name, NULL, error);
    return ICEKEYS_ERROR_ARGUMENT;
}

icekeys_status check_command(struct cli *cli, bool *only_stages)
{
    const struct command *command = NULL;
    IK_TRY(find_command(cli, &command));
    *only_stages = command->kind == STAGES || command->kind == STAGES_IF_OPEN;
    if (cli->in_pipe && command->kind == ALONE)
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "%s does not work in a pipe: run it on its own", command->name);
    if (cli->in_pipe && cli->arguments.values[OPTION_HELP])
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--help does not work in a pipe: run \"icekeys help %s\" on its own",
                       command->name);
    IK_TRY(check_options(cli, command));
    return check_operands(cli, command);
}

icekeys_status run_command(struct cli *cli)
{
    const struct command *command = NULL;
    IK_TRY(find_command(cli, &command));
    if (!cli->in_pipe && needs_open_panel(command))
        return ik_fail(
            &cli->console.error, ICEKEYS_ERROR_ARGUMENT,
            "%s needs a panel that stays open: use it in a pipe, or start \"icekeys serve\"",
            command->name);
    return command->run ? command->run(cli) : command_help(cli);
}

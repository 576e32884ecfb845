#include "cli/help.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMNS = 80 };

static const char *spell_option(int id, char text[HELP_COLUMNS])
{
    const struct option_spec *option = &OPTIONS[id];
    snprintf(text, HELP_COLUMNS, "--%s%s%s", option->name, option->value ? " " : "",
             option->value ? option->value : "");
    return text;
}

static void print_synopsis(const char *before, const struct command *command)
{
    int column = printf("%s%s%s%s", before, command->name, command->operand ? " " : "",
                        command->operand ? command->operand : "");
    for (int id = 0; id < OPTION_COUNT; id++) {
        char option[HELP_COLUMNS];
        if (!(command->options & OPTION_BIT(id)))
            continue;
        if (column + (int)strlen(spell_option(id, option)) + 3 > HELP_COLUMNS)
            column = printf("\n     ");
        column += printf(" [%s]", option);
    }
    printf("\n        %s\n", command->help);
}

static void print_options(uint64_t options)
{
    char option[HELP_COLUMNS];
    for (int id = 0; id < OPTION_COUNT; id++)
        if (options & OPTION_BIT(id))
            printf("  %s\n        %s\n", spell_option(id, option), OPTIONS[id].help);
}

void print_help(void)
{
    puts("Usage: icekeys [--sim BOARD | --device SERIAL] [--keys FAMILY:COLSxROWS | --panel FILE]\n"
         "               [--snapshot OUT.png] [--trace OUT.vcd] COMMAND\n\nCommands:");
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        print_synopsis("  ", &COMMANDS[i]);
    puts("\nOptions, before or after the command:");
    print_options(UINT64_MAX);
    puts("\nFor one command:   icekeys text --help\n"
         "Without hardware:  icekeys --sim icebreaker --keys sb6432:4x4 demo");
}

void print_command_help(const struct command *command)
{
    print_synopsis("Usage: icekeys ", command);
    if (command->options)
        puts("\nOptions:");
    print_options(command->options);
    if (command->place == STAGES_IF_OPEN || command->place == ACTS_IF_OPEN)
        puts("\nIt works in a pipe, or beside \"icekeys serve\".");
    else
        puts("\n\"icekeys --help\" has the options that choose the panel.");
}

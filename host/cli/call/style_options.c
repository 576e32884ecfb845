#include "cli/call/style_options.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

static icekeys_status parse_region(struct cli *cli, icekeys_picture_options *options)
{
    const char *text = cli->arguments.values[OPTION_REGION], *rest = text;
    int *numbers[] = {&options->region_width, &options->region_height, &options->region_x,
                      &options->region_y};
    for (size_t i = 0; i < 4 && rest; i++) {
        char *end = NULL;
        long number = strtol(rest, &end, 10);
        bool good = isdigit((unsigned char)*rest) && *end == "x++"[i] &&
                    number <= ICEKEYS_MAX_KEY_WIDTH && (i >= 2 || number > 0);
        *numbers[i] = (int)number;
        rest = good ? end + 1 : NULL;
    }
    if (text && (!rest || !cli->arguments.values[OPTION_KEY]))
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--region %s is not a part of a key: write --key N --region WxH+X+Y", text);
    return ICEKEYS_OK;
}

icekeys_status cli_read_style(struct cli *cli, struct ik_style *style)
{
    for (const char *const *name = IK_STYLE_NAMES; *name; name++) {
        char option[32];
        int id = find_option(option, (size_t)snprintf(option, sizeof option, "--%s", *name));
        if (cli->arguments.values[id])
            IK_TRY(ik_style_set(style, *name, option,
                                OPTIONS[id].value ? cli->arguments.values[id] : "yes",
                                &cli->console.error));
    }
    const char *const *values = cli->arguments.values;
    if (values[OPTION_LIVE] && values[OPTION_NO_LIVE])
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--live and --no-live contradict each other: keep one");
    if (values[OPTION_NO_LIVE])
        style->picture.live = ICEKEYS_LIVE_OFF;
    if (style->picture.rotation != 0 && (!values[OPTION_KEY] || values[OPTION_REGION]))
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--turn turns the drawing on whole keys: %s",
                       values[OPTION_REGION] ? "leave out --region" : "add --key");
    return ICEKEYS_OK;
}

icekeys_status cli_picture_options(struct cli *cli, struct ik_style *style,
                                   icekeys_picture_options *options)
{
    *style = (struct ik_style){.shares_size = false};
    IK_TRY(cli_read_style(cli, style));
    *options = ik_style_for_picture(style);
    for (int word = 1; word < cli->arguments.word_count; word++)
        IK_TRY(cli_check_path(cli, cli->arguments.words[word]));
    return parse_region(cli, options);
}

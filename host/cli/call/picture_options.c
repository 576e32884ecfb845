#include "cli/call/picture_options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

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

static icekeys_status parse_fps(struct cli *cli, double *fps)
{
    const char *text = cli->arguments.values[OPTION_FPS];
    if (!text || strcasecmp(text, "max") == 0) {
        *fps = text ? ICEKEYS_FPS_MAX : 0;
        return ICEKEYS_OK;
    }
    char *end = NULL;
    *fps = strtod(text, &end);
    if (*end || !(*fps >= 0.001 && *fps <= 100000))
        return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                       "--fps %s is out of range: give a number from 0.001 to 100000, or max",
                       text);
    return ICEKEYS_OK;
}

icekeys_status cli_picture_options(struct cli *cli, icekeys_picture_options *options,
                                   uint8_t background[3])
{
    struct console *console = &cli->console;
    static const char *const dithers[] = {"none", "ordered", "diffusion", NULL};
    static const char *const fits[] = {"fit", "fill", "stretch", NULL};
    const struct arguments *arguments = &cli->arguments;
    int dither = -1, fit = ICEKEYS_FIT_INSIDE;
    IK_TRY(option_choice(arguments, OPTION_DITHER, dithers, &dither, &console->error));
    IK_TRY(option_choice(arguments, OPTION_FIT, fits, &fit, &console->error));
    *options = (icekeys_picture_options){
        .size = sizeof *options,
        .fit = (icekeys_fit)fit,
        .dither = (icekeys_dither)(ICEKEYS_DITHER_NONE + dither),
        .invert = arguments->values[OPTION_INVERT],
        .light_keys = arguments->values[OPTION_LIGHT_KEYS],
        .loop = arguments->values[OPTION_LOOP],
    };
    if (arguments->values[OPTION_BACKGROUND]) {
        IK_TRY(console_parse_color(console, arguments->values[OPTION_BACKGROUND], background));
        options->background = background;
    }
    for (int word = 1; word < arguments->word_count; word++)
        IK_TRY(cli_check_path(cli, arguments->words[word]));
    IK_TRY(parse_region(cli, options));
    return parse_fps(cli, &options->fps);
}

#include "base/text.h"
#include "cli/commands/commands.h"
#include "cli/commands/playback.h"

#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>

// Text that is not UTF-8 is in the locale's encoding, if that says more than ASCII.
static char *decode(const char *word)
{
    locale_t locale = newlocale(LC_CTYPE_MASK, "", (locale_t)0);
    char *text = locale ? ik_to_utf8(word, strlen(word), nl_langinfo_l(CODESET, locale)) : NULL;
    if (locale)
        freelocale(locale);
    return text ? text : ik_to_utf8(word, strlen(word), NULL);
}

icekeys_status command_text(struct cli *cli)
{
    struct console *console = &cli->console;
    const char *const *values = cli->arguments.values;
    const icekeys_label_options options = {
        .size = sizeof options,
        .font = values[OPTION_FONT],
        .icon = values[OPTION_ICON],
        .invert = values[OPTION_INVERT],
        .scroll = values[OPTION_SCROLL],
        .loop = values[OPTION_LOOP],
    };
    if (options.loop && !options.scroll)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "a label that stands still cannot loop: add --scroll");
    IK_TRY(cli_check_path(cli, options.icon));
    IK_TRY(cli_choose_keys(cli, values[OPTION_KEY]));

    char *text = decode(cli->arguments.words[1]);
    if (!text)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "the label is not text: write it in UTF-8");
    ik_unescape(text);
    icekeys_status status =
        icekeys_draw_label(console->media, cli->keys, cli_drawn_keys(cli), text, &options);
    free(text);
    IK_TRY(console_check_media(console, status));
    IK_TRY(console_commit_if_ok(console, ICEKEYS_OK));
    return play_to_end(cli, false);
}

// The text command, which draws one label or several.
#include "base/text.h"
#include "base/util.h"
#include "cli/call/style_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/playback.h"

#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct labels {
    int count;
    char *texts[MAX_CLIPS], *title, *sample;
};

// Returns NULL if the locale is not installed. Loading it reads files, so that is done only once.
static const char *encoding_of_locale(void)
{
    static bool is_known;
    static char name[64];
    locale_t locale = is_known ? (locale_t)0 : newlocale(LC_CTYPE_MASK, "", (locale_t)0);
    if (locale) {
        snprintf(name, sizeof name, "%s", nl_langinfo_l(CODESET, locale));
        freelocale(locale);
    }
    is_known = true;
    return name[0] ? name : NULL;
}

// Converts an argument to UTF-8. Text that is not valid UTF-8 is read in the locale's encoding, or
// as Windows-1252 if that fails.
static icekeys_status decode(struct console *console, const char *word, char **text)
{
    if (!word)
        return ICEKEYS_OK;
    *text = ik_to_utf8(word, strlen(word), encoding_of_locale());
    *text = *text ? *text : ik_to_utf8(word, strlen(word), NULL);
    if (!*text)
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "the label is not text: write it in UTF-8");
    ik_unescape(*text);
    return ICEKEYS_OK;
}

static icekeys_status check_motion(struct cli *cli)
{
    static const enum option_id of_motion[] = {OPTION_LOOP, OPTION_LOOPS, OPTION_FOR, OPTION_SPEED};
    const char *const *values = cli->arguments.values;
    for (size_t i = 0; i < IK_COUNT(of_motion); i++)
        if (values[of_motion[i]] && !values[OPTION_SCROLL])
            return ik_fail(&cli->console.error, ICEKEYS_ERROR_ARGUMENT,
                           "a label that stands still cannot take --%s: add --scroll",
                           OPTIONS[of_motion[i]].name);
    return ICEKEYS_OK;
}

static icekeys_status find_shared_size(struct cli *cli, const struct labels *labels,
                                       const icekeys_label_options *options, int *least)
{
    struct console *console = &cli->console;
    *least = INT_MAX;
    for (int i = 0; i < labels->count; i++) {
        IK_TRY(cli_choose_keys(cli, cli->arguments.key_lists[i]));
        int size = icekeys_measure_label(console->media, cli->keys, cli_drawn_keys(cli),
                                         labels->texts[i], options);
        IK_TRY(console_check_media(console, size));
        *least = IK_MIN(*least, size);
    }
    return ICEKEYS_OK;
}

static icekeys_status stage_labels(struct cli *cli, struct labels *labels)
{
    struct console *console = &cli->console;
    const struct arguments *arguments = &cli->arguments;
    struct ik_style style = {.shares_size = labels->count > 1};
    IK_TRY(cli_read_style(cli, &style));
    IK_TRY(decode(console, style.label.title, &labels->title));
    IK_TRY(decode(console, style.label.size_of, &labels->sample));
    for (int i = 0; i < labels->count; i++)
        IK_TRY(decode(console, arguments->words[1 + i], &labels->texts[i]));

    icekeys_picture_options for_icon;
    icekeys_label_options options = ik_style_for_label(&style, &for_icon);
    options.icon = arguments->values[OPTION_ICON];
    options.title = labels->title;
    options.size_of = labels->sample;
    IK_TRY(cli_check_path(cli, options.icon));
    IK_TRY(cli_check_path(cli, options.font));
    // Measuring also finds a bad label or key list before any label is drawn.
    int size = 0;
    if (labels->count > 1 || style.shares_size)
        IK_TRY(find_shared_size(cli, labels, &options, &size));
    options.type_size = style.shares_size ? size : options.type_size;
    for (int i = 0; i < labels->count; i++) {
        IK_TRY(cli_choose_keys(cli, arguments->key_lists[i]));
        IK_TRY(console_check_media(console, icekeys_draw_label(console->media, cli->keys,
                                                               cli_drawn_keys(cli),
                                                               labels->texts[i], &options)));
        IK_TRY(cli_stage_color(cli));
    }
    return ICEKEYS_OK;
}

icekeys_status command_text(struct cli *cli)
{
    struct labels labels = {.count = cli->arguments.word_count - 1};
    IK_TRY(check_motion(cli));
    icekeys_status status = stage_labels(cli, &labels);
    for (int i = 0; i < labels.count; i++)
        free(labels.texts[i]);
    free(labels.title);
    free(labels.sample);
    IK_TRY(status);
    IK_TRY(console_commit_if_ok(&cli->console, ICEKEYS_OK));
    return play_to_end(cli, 0);
}

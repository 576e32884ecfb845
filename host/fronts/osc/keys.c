#include "fronts/osc/keys.h"

#include "base/url.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static icekeys_status read_panel_file(struct osc_keys *keys, const char *path)
{
    struct console *console = keys->share.console;
    struct stat status;
    if (stat(path, &status) == 0 && !S_ISREG(status.st_mode))
        return ik_fail(&console->error, ICEKEYS_ERROR_ARGUMENT,
                       "OSC must read the panel file again, but %s is a pipe: save it as a file",
                       path);
    return console_check_media(console, icekeys_read_panel_file(console->media, path, &keys->file));
}

static bool is_for_stream(const icekeys_file_key *in_file)
{
    const char *picture = in_file->picture;
    return in_file->picture_options->live == ICEKEYS_LIVE_ON ||
           in_file->picture_options->raw_width > 0 || (picture && ik_looks_like_url(picture));
}

// The entries that say how to read a key's stream do not apply to a file that a message names.
static icekeys_picture_options style_for_files(const icekeys_file_key *in_file)
{
    icekeys_picture_options style = *in_file->picture_options;
    if (is_for_stream(in_file)) {
        style.fps = 0;
        style.live = ICEKEYS_LIVE_AUTO;
        style.raw_width = style.raw_height = 0;
        style.raw_format = NULL;
    }
    return style;
}

icekeys_status osc_keys_init(struct osc_keys *keys, struct console *console, const char *list,
                             const char *panel_path)
{
    static const icekeys_label_options plain_label = {.size = sizeof plain_label};
    static const icekeys_picture_options plain_picture = {.size = sizeof plain_picture};
    size_t count = (size_t)console->info.keys;
    *keys = (struct osc_keys){.of = calloc(count, sizeof keys->of[0]),
                              .chosen = calloc(count, sizeof keys->chosen[0])};
    if (!keys->of || !keys->chosen)
        return ik_fail_memory(&console->error);
    IK_TRY(share_init(&keys->share, console, list));
    if (panel_path)
        IK_TRY(read_panel_file(keys, panel_path));

    FOR_EACH_KEY_OF (&keys->share, number) {
        struct osc_key *key = &keys->of[number];
        snprintf(key->number, sizeof key->number, "%d", number);
        key->name = console_key_info(console, number).name;
        key->in_file = (icekeys_file_key){sizeof key->in_file, "", &plain_label,
                                          .picture_options = &plain_picture};
        if (keys->file)
            icekeys_get_file_key(keys->file, number, &key->in_file);
        key->file_style = style_for_files(&key->in_file);
    }
    return ICEKEYS_OK;
}

void osc_keys_release(struct osc_keys *keys)
{
    share_release(&keys->share);
    icekeys_panel_file_free(keys->file);
    free(keys->of);
    free(keys->chosen);
}

static icekeys_status choose_by_pattern(struct osc_keys *keys, const char *text,
                                        struct ik_error *error)
{
    IK_TRY(osc_pattern_parse(&keys->pattern, text, error));
    FOR_EACH_KEY_OF (&keys->share, number) {
        const struct osc_key *key = &keys->of[number];
        if (osc_pattern_matches(&keys->pattern, key->number) ||
            (key->name[0] && osc_pattern_matches(&keys->pattern, key->name)))
            keys->chosen[keys->chosen_count++] = number;
    }
    if (keys->chosen_count == 0)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "the pattern matches no key");
    return ICEKEYS_OK;
}

// A name is tried before a pattern, because it may hold a character such as "?".
icekeys_status osc_keys_choose(struct osc_keys *keys, const char *text, struct ik_error *error)
{
    struct console *console = keys->share.console;
    keys->chosen_count = 0;
    bool is_number = !text[strspn(text, "0123456789")];
    long key = is_number ? strtol(text, NULL, 10) : icekeys_find_key(console->panel, text);
    if (key < 0 && osc_is_pattern(text))
        return choose_by_pattern(keys, text, error);
    if (key < 0 || key >= console->info.keys)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "there is no key %s: give 0 to %d, a name from the panel file, or a pattern",
                       text, console->info.keys - 1);
    if (!share_has(&keys->share, key))
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT, "key %s is not among the --osc-keys", text);
    keys->chosen[keys->chosen_count++] = (int)key;
    return ICEKEYS_OK;
}

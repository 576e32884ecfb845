#include "media/api/file_contents.h"

#include "base/util.h"
#include "media/api/key_content.h"

#include <stdlib.h>
#include <string.h>

struct staging {
    icekeys_media *media;
    const struct ik_panel_file *file;
    enum ik_contents_use use;
    struct ik_warnings warnings;
    struct ik_shared_size shared_size;
};

static icekeys_status draw(struct staging *staging, int number, struct ik_key_content *content)
{
    icekeys_media *media = staging->media;
    bool plays = staging->use >= IK_PLAYING_WHAT_MOVES;
    media->warnings.text[0] = '\0';
    if (!content->text && plays && content->moves)
        return icekeys_play_clip(media, &number, 1, content->picture, &content->as_picture);
    if (!content->text)
        return content->still
                   ? icekeys_draw_picture(media, &number, 1, content->still, &content->as_picture)
                   : ICEKEYS_OK;

    bool stands_in = content->label.scroll && !plays;
    content->label.scroll &= plays;
    ik_apply_shared_size(content, media, staging->file, number, &staging->shared_size);
    IK_TRY(icekeys_draw_label(media, &number, 1, content->text, &content->label));
    if (stands_in)
        media->warnings.text[0] = '\0';
    return ICEKEYS_OK;
}

static bool seems_to_have_comment(const struct ik_ini_entry *label)
{
    return label && !label->is_quoted &&
           (strstr(label->value, " # ") || strstr(label->value, "  #") ||
            strstr(label->value, "\t#"));
}

static int line_of(const struct ik_file_key *key, const char *trouble)
{
    if (key->font_entry && strstr(trouble, "font") && !strstr(trouble, "no font has"))
        return key->font_entry->line;
    if (key->picture && (!key->label || strstr(trouble, key->picture->value)))
        return key->picture->line;
    return key->label ? key->label->line : key->style_line;
}

static icekeys_status stage_key(struct staging *staging, int number, struct ik_key_content *content)
{
    icekeys_media *media = staging->media;
    const struct ik_ini_file *ini = &staging->file->ini;
    const struct ik_file_key *key = &staging->file->keys[number];
    if (key->has_color)
        icekeys_set_color(media->panel, number, key->color[0], key->color[1], key->color[2]);
    if (draw(staging, number, content) != ICEKEYS_OK) {
        struct ik_error cause = media->error;
        return ik_ini_fail(ini, line_of(key, cause.text), &media->error, "%s", cause.text);
    }
    char *rest = media->warnings.text;
    for (const char *warning; (warning = strsep(&rest, "\n")) && warning[0];)
        ik_warn(&staging->warnings, "%s:%d: %s", ini->path, line_of(key, warning), warning);
    if (seems_to_have_comment(key->label))
        ik_warn(&staging->warnings,
                "%s:%d: the # is part of the label: begin a comment with ;, or put quotes around "
                "the label",
                ini->path, key->label->line);
    return ICEKEYS_OK;
}

icekeys_status ik_stage_file_contents(icekeys_media *media, const struct ik_panel_file *file,
                                      enum ik_contents_use use)
{
    struct staging staging = {media, file, .use = use};
    if (file->key_count > media->info.keys)
        return ik_fail(&media->error, ICEKEYS_ERROR_FILE, "%s has %d keys, but the panel has %d",
                       file->ini.path, file->key_count, media->info.keys);
    for (int key = 0; key < file->key_count; key++) {
        icekeys_key_info info = {.size = sizeof info};
        icekeys_get_key_info(media->panel, key, &info);
        if (use == IK_ON_FRESH_KEYS && !info.fresh)
            continue;
        struct ik_key_content content;
        ik_describe_key(&content, file, key);
        if (use != IK_PLAYING_WHAT_MOVES || content.moves)
            IK_TRY(stage_key(&staging, key, &content));
    }
    media->warnings = staging.warnings;
    return ICEKEYS_OK;
}

static icekeys_status apply(icekeys_media *media, const struct ik_panel_file *file, bool restore)
{
    IK_TRY(icekeys_set_sleep(media, file->sleep_ms, file->sleep_brightness));
    if (file->blink_period_ms > 0)
        IK_TRY(icekeys_set_blink_period(media, file->blink_period_ms));
    for (int number = 0; number < IK_MIN(file->key_count, media->info.keys); number++) {
        const struct ik_file_key *key = &file->keys[number];
        IK_TRY(icekeys_set_blink(media, &number, 1, key->blinks ? key->blink_color : NULL));
        IK_TRY(
            icekeys_set_hold(media, &number, 1, key->hold_ms < 0 ? file->hold_ms : key->hold_ms));
    }
    return ik_stage_file_contents(media, file,
                                  restore ? IK_PLAYING_ON_ALL_KEYS : IK_PLAYING_WHAT_MOVES);
}

icekeys_status icekeys_apply_panel_file(icekeys_media *media, const char *path, bool restore)
{
    IK_TRY(ik_media_begin(media, path, NULL, 0, NULL));
    struct ik_panel_file *file = calloc(1, sizeof *file);
    if (!file)
        return ik_fail_memory(&media->error);
    icekeys_status status = ik_panel_file_read(file, path, &media->error);
    if (status == ICEKEYS_OK)
        status = apply(media, file, restore);
    ik_ini_release(&file->ini);
    free(file);
    return status;
}

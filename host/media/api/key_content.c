#include "media/api/key_content.h"

#include "base/url.h"
#include "base/util.h"
#include "media/decode/file.h"
#include "media/play/sequence.h"

#include <stdio.h>
#include <string.h>

// A relative path starts from the panel file's folder.
static const char *locate(const struct ik_panel_file *file, const char *name, char path[PATH_MAX])
{
    const char *slash = strrchr(file->ini.path, '/');
    if (ik_is_data_uri(name) || ik_looks_like_url(name))
        return name;
    if (name[0] == '/')
        snprintf(path, PATH_MAX, "%s", name);
    else
        snprintf(path, PATH_MAX, "%.*s/%s", slash ? (int)(slash - file->ini.path) : 1,
                 slash ? file->ini.path : ".", name);
    return path;
}

// A sequence that cannot be listed is left for the drawing to refuse.
static void describe_picture(struct ik_key_content *content)
{
    const icekeys_picture_options *options = &content->as_picture;
    content->picture = content->still = content->label.icon;
    bool is_stream = options->live == ICEKEYS_LIVE_ON || ik_looks_like_url(content->picture);
    content->moves = is_stream || options->loop || options->loops > 0 || options->duration_ms > 0;
    struct ik_sequence sequence = {NULL, 0};
    struct ik_error ignored;
    if (is_stream) {
        content->still = NULL;
    } else if (ik_sequence_list(&sequence, content->picture, &ignored) == ICEKEYS_OK &&
               sequence.count > 0) {
        snprintf(content->still_path, PATH_MAX, "%s", sequence.paths[0]);
        content->still = content->still_path;
    }
    ik_sequence_release(&sequence);
    if (content->still != content->picture || options->raw_width > 0)
        content->label.icon = NULL;
}

void ik_describe_key(struct ik_key_content *content, const struct ik_panel_file *file, int key)
{
    const struct ik_file_key *entries = &file->keys[key];
    icekeys_label_options *label = &content->label;
    *label = ik_style_for_label(&entries->style, &content->as_icon);
    content->as_picture = ik_style_for_picture(&entries->style);
    label->icon =
        entries->picture ? locate(file, entries->picture->value, content->picture_path) : NULL;
    label->font =
        label->font && label->font[0] ? locate(file, label->font, content->font_path) : NULL;
    content->text = label->title || label->has_level ? "" : NULL;
    if (entries->label)
        content->text = entries->label->value;
    content->picture = content->still = NULL;
    content->moves = content->text && label->scroll;
    if (!content->text && label->icon)
        describe_picture(content);
}

// A label that cannot be measured is skipped here, and reports its error when it is drawn.
static int measure_together(icekeys_media *media, const struct ik_panel_file *file,
                            const struct ik_ini_entry *size_entry)
{
    int least = INT_MAX;
    for (int number = 0; number < file->key_count; number++) {
        const struct ik_file_key *key = &file->keys[number];
        struct ik_key_content content;
        if (key->size_entry != size_entry || !key->style.shares_size || !key->label)
            continue;
        ik_describe_key(&content, file, number);
        int size = icekeys_measure_label(media, &number, 1, content.text, &content.label);
        least = size > 0 ? IK_MIN(least, size) : least;
    }
    return least == INT_MAX ? 0 : least;
}

void ik_apply_shared_size(struct ik_key_content *content, icekeys_media *media,
                          const struct ik_panel_file *file, int key, struct ik_shared_size *last)
{
    const struct ik_ini_entry *entry = file->keys[key].size_entry;
    if (!file->keys[key].style.shares_size)
        return;
    if (entry != last->entry)
        *last = (struct ik_shared_size){entry, measure_together(media, file, entry)};
    content->label.type_size = last->size;
}

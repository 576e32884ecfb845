// The public calls that tell a program what a panel file says about each key.
#include "base/util.h"
#include "media/decode/file.h"
#include "media/panel_file/osc_message.h"
#include "media/panel_file/panel_file.h"
#include "media/play/context.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// What an icekeys_file_key points to.
struct described_key {
    icekeys_label_options label;
    icekeys_picture_options icon, picture;
    char *icon_path, *font_path;
    struct ik_osc_message *press, *release;
    bool has_shared_size; // The size for "size = same" has been found.
};

struct icekeys_panel_file {
    struct ik_panel_file read;
    struct described_key *keys;
};

// A relative path starts from the panel file's folder.
static icekeys_status locate(char **path, const struct ik_panel_file *file, const char *name,
                             struct ik_error *error)
{
    const char *slash = strrchr(file->ini.path, '/'), *folder = slash ? file->ini.path : "./";
    int length = slash ? (int)(slash + 1 - folder) : 2;
    bool is_relative = name[0] != '/' && !ik_is_data_uri(name);
    if (asprintf(path, "%.*s%s", is_relative ? length : 0, folder, name) >= 0)
        return ICEKEYS_OK;
    *path = NULL;
    return ik_fail_memory(error);
}

static icekeys_status parse_message(struct ik_osc_message **message,
                                    const struct ik_ini_entry *entry, struct ik_error *error)
{
    if (!entry)
        return ICEKEYS_OK;
    *message = malloc(sizeof **message);
    return *message ? ik_osc_message_parse(*message, entry->value, error) : ik_fail_memory(error);
}

static icekeys_status describe(struct described_key *described, const struct ik_panel_file *file,
                               const struct ik_file_key *key, struct ik_error *error)
{
    icekeys_label_options *label = &described->label;
    *label = ik_style_for_label(&key->style, &described->icon);
    described->picture = ik_style_for_picture(&key->style);
    if (key->picture)
        IK_TRY(locate(&described->icon_path, file, key->picture->value, error));
    if (label->font && label->font[0])
        IK_TRY(locate(&described->font_path, file, label->font, error));
    label->icon = described->icon_path;
    label->font = described->font_path;
    IK_TRY(parse_message(&described->press, key->osc_press, error));
    return parse_message(&described->release, key->osc_release, error);
}

// Gives the keys that share this "size = same" entry the largest size that fits all their labels.
static void share_size(icekeys_media *media, icekeys_panel_file *file,
                       const struct ik_ini_entry *size_entry)
{
    const struct ik_file_key *keys = file->read.keys;
    int least = INT_MAX;
    for (int key = 0; key < file->read.key_count; key++) {
        if (keys[key].size_entry != size_entry || !keys[key].style.shares_size || !keys[key].label)
            continue;
        int size =
            icekeys_measure_label(media, &key, 1, keys[key].label->value, &file->keys[key].label);
        least = size > 0 ? IK_MIN(least, size) : least;
    }
    for (int key = 0; key < file->read.key_count; key++) {
        if (keys[key].size_entry != size_entry || !keys[key].style.shares_size)
            continue;
        file->keys[key].label.type_size = least == INT_MAX ? 0 : least;
        file->keys[key].has_shared_size = true;
    }
}

static icekeys_status read_file(icekeys_media *media, const char *path, icekeys_panel_file *file)
{
    const struct ik_panel_file *read = &file->read;
    IK_TRY(ik_panel_file_read(&file->read, path, &media->error));
    if (read->key_count != media->info.keys)
        return ik_fail(&media->error, ICEKEYS_ERROR_FILE, "%s has %d keys, but the panel has %d",
                       read->ini.path, read->key_count, media->info.keys);
    file->keys = calloc((size_t)read->key_count + 1, sizeof file->keys[0]);
    if (!file->keys)
        return ik_fail_memory(&media->error);
    for (int key = 0; key < read->key_count; key++)
        IK_TRY(describe(&file->keys[key], read, &read->keys[key], &media->error));
    for (int key = 0; key < read->key_count; key++)
        if (read->keys[key].style.shares_size && !file->keys[key].has_shared_size)
            share_size(media, file, read->keys[key].size_entry);
    media->warnings.text[0] = '\0';
    return ICEKEYS_OK;
}

icekeys_status icekeys_read_panel_file(icekeys_media *media, const char *path,
                                       icekeys_panel_file **file)
{
    if (file)
        *file = NULL;
    IK_TRY(ik_media_begin(media, file ? path : NULL, NULL, 0, NULL));
    icekeys_panel_file *new = calloc(1, sizeof *new);
    icekeys_status status = new ? read_file(media, path, new) : ik_fail_memory(&media->error);
    if (status == ICEKEYS_OK && file)
        *file = new;
    else
        icekeys_panel_file_free(new);
    return status;
}

void icekeys_panel_file_free(icekeys_panel_file *file)
{
    if (!file)
        return;
    for (int key = 0; file->keys && key < file->read.key_count; key++) {
        free(file->keys[key].icon_path);
        free(file->keys[key].font_path);
        free(file->keys[key].press);
        free(file->keys[key].release);
    }
    free(file->keys);
    ik_ini_release(&file->read.ini);
    free(file);
}

icekeys_status icekeys_get_file_key(const icekeys_panel_file *file, int key,
                                    icekeys_file_key *description)
{
    if (!file || !description || description->size < sizeof description->size)
        return ik_fail(ik_media_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "the file or the description is NULL, or the description has no size");
    if (key < 0 || key >= file->read.key_count)
        return ik_fail(ik_media_thread_error(), ICEKEYS_ERROR_ARGUMENT,
                       "there is no key %d: the panel has %d", key, file->read.key_count);
    const struct ik_ini_entry *label = file->read.keys[key].label;
    const struct described_key *described = &file->keys[key];
    const icekeys_file_key ours = {description->size,
                                   label ? label->value : "",
                                   &described->label,
                                   &described->picture,
                                   described->press ? &described->press->parsed : NULL,
                                   described->release ? &described->release->parsed : NULL};
    memcpy(description, &ours, IK_MIN(description->size, sizeof ours));
    return ICEKEYS_OK;
}

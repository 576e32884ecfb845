// The public calls that tell a program what a panel file says about each key.
#include "base/util.h"
#include "media/api/key_content.h"
#include "media/panel_file/osc_message.h"
#include "media/panel_file/panel_file.h"
#include "media/play/context.h"

#include <stdlib.h>
#include <string.h>

// What an icekeys_file_key points to.
struct described_key {
    struct ik_key_content content;
    struct ik_osc_message *press, *release;
};

struct icekeys_panel_file {
    struct ik_panel_file read;
    struct described_key *keys;
};

static icekeys_status parse_message(struct ik_osc_message **message,
                                    const struct ik_ini_entry *entry, struct ik_error *error)
{
    if (!entry)
        return ICEKEYS_OK;
    *message = malloc(sizeof **message);
    return *message ? ik_osc_message_parse(*message, entry->value, error) : ik_fail_memory(error);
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
    struct ik_shared_size shared_size = {NULL, 0};
    for (int key = 0; key < read->key_count; key++) {
        struct described_key *described = &file->keys[key];
        ik_describe_key(&described->content, read, key);
        ik_apply_shared_size(&described->content, media, read, key, &shared_size);
        IK_TRY(parse_message(&described->press, read->keys[key].osc_press, &media->error));
        IK_TRY(parse_message(&described->release, read->keys[key].osc_release, &media->error));
    }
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
    const struct ik_key_content *content = &described->content;
    const icekeys_file_key ours = {description->size,
                                   label ? label->value : "",
                                   &content->label,
                                   &content->as_picture,
                                   described->press ? &described->press->parsed : NULL,
                                   described->release ? &described->release->parsed : NULL,
                                   content->moves ? content->picture : content->still,
                                   content->picture && content->moves};
    memcpy(description, &ours, IK_MIN(description->size, sizeof ours));
    return ICEKEYS_OK;
}

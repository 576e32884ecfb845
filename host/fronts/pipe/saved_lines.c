#include "fronts/pipe/saved_lines.h"

#include "base/util.h"

#include <stdlib.h>
#include <string.h>

icekeys_status saved_lines_add(struct saved_lines *lines, int64_t number, const char *text,
                               struct ik_error *error)
{
    size_t size = strlen(text) + 1, length = lines->length + sizeof number + size;
    if (length > LARGEST_BATCH)
        return ik_fail(error, ICEKEYS_ERROR_ARGUMENT,
                       "the batch is too large: keep it within %d bytes", LARGEST_BATCH);
    if (length > lines->room) {
        size_t room = IK_MIN(2 * length, (size_t)LARGEST_BATCH);
        char *bytes = realloc(lines->bytes, room);
        if (!bytes)
            return ik_fail_memory(error);
        lines->bytes = bytes;
        lines->room = room;
    }
    memcpy(mempcpy(lines->bytes + lines->length, &number, sizeof number), text, size);
    lines->length = length;
    lines->count++;
    return ICEKEYS_OK;
}

const char *saved_lines_next(const struct saved_lines *lines, size_t *offset, int64_t *number)
{
    if (*offset >= lines->length)
        return NULL;
    memcpy(number, lines->bytes + *offset, sizeof *number);
    const char *text = lines->bytes + *offset + sizeof *number;
    *offset += sizeof *number + strlen(text) + 1;
    return text;
}

void saved_lines_clear(struct saved_lines *lines)
{
    free(lines->bytes);
    *lines = (struct saved_lines){.bytes = NULL};
}

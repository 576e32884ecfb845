#include "media/panel_file/ini_file.h"

#include "base/text.h"
#include "base/util.h"
#include "media/decode/file.h"

#include <ctype.h>
#include <errno.h>
#include <ini.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { MOST_BYTES = 1000000 };

void ik_ini_set_error(const struct ik_ini_file *file, int line, struct ik_error *error,
                      const char *format, ...)
{
    char text[sizeof error->text];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    ik_set_error(error, ICEKEYS_ERROR_FILE, "%s:%d: %s", file->path, line, text);
}

// If the text is mostly UTF-8, returns the line of the first invalid byte. Otherwise returns 0.
// Such a file is refused, because reading all of it in another encoding would garble the valid
// parts.
static int line_of_stray_byte(const char *bytes, size_t length)
{
    int line = 1, stray_line = 0, lead = 0;
    if (memchr(bytes, 0, length)) // UTF-16, or not text at all.
        return 0;
    for (size_t at = 0; at < length;) {
        utf8proc_int32_t character = 0;
        utf8proc_ssize_t taken = utf8proc_iterate((const utf8proc_uint8_t *)bytes + at,
                                                  (utf8proc_ssize_t)(length - at), &character);
        if (taken < 0 && stray_line == 0)
            stray_line = line;
        lead += taken < 0 ? -1 : taken > 1;
        line += bytes[at] == '\n';
        at += (size_t)IK_MAX(taken, 1);
    }
    return lead >= 0 ? stray_line : 0;
}

static icekeys_status load(struct ik_ini_file *file, const char *path, struct ik_error *error)
{
    // Here "-" is a file's name, and not standard input. The whole path is kept, because relative
    // paths in the file start from it.
    int descriptor = ik_open_file(strcmp(path, "-") == 0 ? "./-" : path, false, file->path);
    FILE *stream = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    const char *unopened = stream ? NULL : ik_why_not_opened();
    if (!ik_is_data_uri(path))
        snprintf(file->path, sizeof file->path, "%s", path);
    char *bytes = malloc(MOST_BYTES + 1);
    size_t length = stream && bytes ? fread(bytes, 1, MOST_BYTES + 1, stream) : 0;
    const char *problem = stream && (!bytes || ferror(stream)) ? strerror(errno) : unopened;
    if (!problem && length > MOST_BYTES)
        problem = "it is over 1 MB";
    int stray_line = problem || !bytes ? 0 : line_of_stray_byte(bytes, length);
    if (!problem) {
        file->text = ik_to_utf8(bytes, length, NULL);
        problem = file->text ? NULL : "it is not text";
    }
    free(bytes);
    if (stream)
        fclose(stream);
    if (problem)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read the panel file %s: %s", file->path,
                       problem);
    if (stray_line > 0)
        return ik_ini_fail(
            file, stray_line, error,
            "this line is not UTF-8, but the file is: type it again, and save all as UTF-8");
    return ICEKEYS_OK;
}

// Trims everything that inih counts as white space, and also no-break spaces, which come with text
// pasted from web pages.
static char *trim(char *text)
{
    while (isspace((unsigned char)*text) || strncmp(text, "\xC2\xA0", 2) == 0)
        text += isspace((unsigned char)*text) ? 1 : 2;
    for (char *end = strchr(text, '\0'); end > text; *end = '\0') {
        if (isspace((unsigned char)end[-1]))
            end--;
        else if (end - text >= 2 && strcmp(end - 2, "\xC2\xA0") == 0)
            end -= 2;
        else
            break;
    }
    return text;
}

// A semicolon at the start of a value, or after white space, begins a comment. Quotes around the
// value protect its semicolons and spaces.
static char *value_of(char *text, bool *is_quoted)
{
    text = trim(text);
    char *closing = text[0] == '"' ? strrchr(text + 1, '"') : NULL;
    if (closing && strchr(";", closing[1 + strspn(closing + 1, " \t")])) {
        *closing = '\0';
        *is_quoted = true;
        return text + 1;
    }
    for (char *semicolon = text; (semicolon = strchr(semicolon, ';')); semicolon++)
        if (semicolon == text || semicolon[-1] == ' ' || semicolon[-1] == '\t')
            *semicolon-- = '\0';
    return trim(text);
}

struct reader {
    struct ik_ini_file *file;
    char *rest, *line;
    int line_number;
};

// inih cuts lines at 200 bytes, and joins those that begin with a blank. So it gets each line
// trimmed, and values are taken from our own copy.
static char *next_line(char *buffer, int size, void *context)
{
    struct reader *reader = context;
    if (!*reader->rest)
        return NULL;
    char *line = reader->rest, *end = line + strcspn(line, "\r\n");
    reader->rest = end + (strncmp(end, "\r\n", 2) == 0 ? 2 : *end != '\0');
    *end = '\0';
    reader->line = trim(line);
    reader->line_number++;
    snprintf(buffer, (size_t)size, "%s", reader->line);

    // inih has no callback for a heading, so headings are recorded here.
    char *closing = reader->line[0] == '[' ? strchr(reader->line, ']') : NULL;
    if (closing) {
        *closing = '\0';
        char *name = trim(reader->line + 1), *value = name + strcspn(name, " \t");
        if (*value)
            *value++ = '\0';
        reader->file->entries[reader->file->count++] =
            (struct ik_ini_entry){true, reader->line_number, name, trim(value), false};
    }
    return buffer;
}

static int take_pair(void *context, const char *section, const char *name, const char *value)
{
    (void)section, (void)name, (void)value;
    struct reader *reader = context;
    char *separator = reader->line[0] == '[' ? NULL : strpbrk(reader->line, "=:");
    if (!separator)
        return 0;
    *separator = '\0';
    struct ik_ini_entry *entry = &reader->file->entries[reader->file->count++];
    *entry = (struct ik_ini_entry){.line = reader->line_number, .name = trim(reader->line)};
    entry->value = value_of(separator + 1, &entry->is_quoted);
    return 1;
}

icekeys_status ik_ini_read(struct ik_ini_file *file, const char *path, struct ik_error *error)
{
    *file = (struct ik_ini_file){.count = 0};
    IK_TRY(load(file, path, error));
    size_t lines = 1;
    for (const char *end = file->text; (end = strpbrk(end, "\r\n")); end++)
        lines++;
    file->entries = calloc(lines, sizeof file->entries[0]);
    if (!file->entries)
        return ik_fail_memory(error);

    struct reader reader = {.file = file, .rest = file->text};
    int bad_line = ini_parse_stream(next_line, &reader, take_pair, &reader);
    if (bad_line != 0)
        return ik_ini_fail(file, bad_line, error,
                           "this line makes no sense: write [heading] or name = value");
    return ICEKEYS_OK;
}

void ik_ini_release(struct ik_ini_file *file)
{
    free(file->text);
    free(file->entries);
}

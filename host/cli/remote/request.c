#include "cli/remote/request.h"

#include "base/text.h"
#include "base/url.h"
#include "fronts/pipe/passed_files.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <libavutil/base64.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// This many bytes, in base64, still fit well within the service's longest line.
enum { MOST_SENT_BYTES = 2 << 20 };

struct request {
    FILE *line;
    int connection;
    size_t sent_bytes, passed_files;
    struct ik_error *error;
};

static void put_word(FILE *line, const char *before, const char *word)
{
    fprintf(line, " '%s", before);
    for (; *word; word++) {
        if (*word == '\'' || *word == '\n')
            fputs(*word == '\n' ? "\\n" : "'\"'\"'", line);
        else
            fputc(*word, line);
    }
    fputc('\'', line);
}

static bool put_contents(FILE *line, const char *before, const char *path, int file, size_t size)
{
    uint8_t *bytes = malloc(size + 1);
    char *text = malloc(AV_BASE64_SIZE(size));
    bool done = bytes && text && read(file, bytes, size) == (ssize_t)size &&
                av_base64_encode(text, (int)AV_BASE64_SIZE(size), bytes, (int)size);
    if (done) {
        fprintf(line, " %sdata:;name=", before);
        for (const unsigned char *letter = (const unsigned char *)path; *letter; letter++)
            fprintf(line, isalnum(*letter) ? "%c" : "%%%02X", *letter);
        fprintf(line, ";base64,%s", text);
    }
    free(bytes);
    free(text);
    return done;
}

// Passes the open file, under a name by which a service that ignores it can try to open it. `path`
// is NULL unless it is a regular file. If the service has gone, sending the line will say so.
static void put_descriptor(struct request *request, const char *before, const char *path, int file)
{
    char name[PATH_MAX];
    if (!path || !realpath(path, name) || strchr(name, '\n'))
        snprintf(name, sizeof name, "/proc/%d/fd/%d", getpid(), file);
    // Of a long list, the service opens the later files by itself.
    if (!path || request->passed_files++ < MOST_PASSED_FILES)
        pass_file(request->connection, file, name);
    if (path && request->passed_files > MOST_PASSED_FILES)
        close(file);
    put_word(request->line, before, name);
}

// The service lists a sequence's files by itself, and may not share our working directory.
static icekeys_status put_sequence(struct request *request, const char *path)
{
    char folder[PATH_MAX] = "";
    if (path[0] != '/' && !getcwd(folder, sizeof folder))
        return ik_fail(request->error, ICEKEYS_ERROR_FILE, "cannot find %s: %s", path,
                       strerror(errno));
    char *whole = NULL;
    if (asprintf(&whole, "%s%s%s", folder, folder[0] ? "/" : "", path) < 0)
        return ik_fail_memory(request->error);
    put_word(request->line, "", whole);
    free(whole);
    return ICEKEYS_OK;
}

static icekeys_status put_file(struct request *request, const char *before, const char *path)
{
    struct stat status;
    int file = strcmp(path, "-") == 0 ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0 && (strncasecmp(path, "data:", 5) == 0 || ik_looks_like_url(path))) {
        put_word(request->line, before, path);
        return ICEKEYS_OK;
    }
    bool is_open = file >= 0 && fstat(file, &status) == 0;
    if (!before[0] && (is_open ? S_ISDIR(status.st_mode) : ik_find_number_field(path) != NULL))
        return put_sequence(request, path);
    bool is_plain = is_open && S_ISREG(status.st_mode) && file != STDIN_FILENO;
    bool is_small = is_plain && request->sent_bytes + (size_t)status.st_size <= MOST_SENT_BYTES;
    if (!is_open ||
        (is_small && !put_contents(request->line, before, path, file, (size_t)status.st_size)))
        return ik_fail(request->error, ICEKEYS_ERROR_FILE,
                       "cannot read %s: %s; check its name and rights", path, strerror(errno));

    if (is_small) {
        // The name is sent too, with up to three characters for each of its bytes.
        request->sent_bytes += (size_t)status.st_size + 3 * strlen(path);
        close(file);
    } else {
        put_descriptor(request, before, is_plain ? path : NULL, file);
    }
    return ICEKEYS_OK;
}

static icekeys_status put_call(struct request *request, const struct arguments *arguments)
{
    fputs(arguments->words[0], request->line);
    for (int id = OPTION_KEY + 1; id < OPTION_COUNT; id++) {
        const char *value = arguments->values[id];
        char name[32];
        snprintf(name, sizeof name, "--%s%s", OPTIONS[id].name, OPTIONS[id].value ? "=" : "");
        if (value && option_names_file(id))
            IK_TRY(put_file(request, name, value));
        else if (value && id != OPTION_SOCKET && id != OPTION_FOR)
            put_word(request->line, name, value);
    }
    for (int i = 0; i < arguments->key_list_count; i++)
        put_word(request->line, "--key=", arguments->key_lists[i]);
    for (int i = 0; i < arguments->time_count; i++)
        put_word(request->line, "--for=", arguments->times[i]);
    fputs(" --", request->line);
    for (int i = 1; i < arguments->word_count; i++) {
        if (operands_name_files(arguments))
            IK_TRY(put_file(request, "", arguments->words[i]));
        else
            put_word(request->line, "", arguments->words[i]);
    }
    return ICEKEYS_OK;
}

icekeys_status request_for(const struct arguments *arguments, int connection, char **line,
                           struct ik_error *error)
{
    size_t length = 0;
    struct request request = {open_memstream(line, &length), connection, .error = error};
    if (!request.line)
        return ik_fail_memory(error);
    icekeys_status status = put_call(&request, arguments);
    return fclose(request.line) == 0 ? status : ik_fail_memory(error);
}

char *request_on_keys(const struct arguments *arguments, const char *command)
{
    char *text = NULL;
    size_t length = 0;
    FILE *line = open_memstream(&text, &length);
    if (!line)
        return NULL;
    fputs(command, line);
    for (int i = 0; i < arguments->key_list_count; i++) {
        // Quoted pieces with nothing between them are one word.
        put_word(line, i == 0 ? "--key=" : ",", arguments->key_lists[i]);
    }
    fclose(line);
    for (char *joint; text && (joint = strstr(text, "' ',"));)
        memmove(joint + 1, joint + 2, strlen(joint + 1));
    return text;
}

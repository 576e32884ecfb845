#include "media/play/sequence.h"

#include "base/text.h"
#include "base/url.h"
#include "media/decode/background.h"
#include "media/decode/file.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define DIGITS "0123456789"

// A folder may also hold notes, sound or thumbnails, so its frames are chosen by their names.
static bool is_picture_name(const char *name)
{
    static const char *const endings[] = {
        "png", "jpg", "jpeg", "gif", "webp", "bmp", "tif", "tiff", "svg", "heic", "avif",
        "pbm", "pgm", "ppm",  "pam", "pnm",  "tga", "exr", "dpx",  "xbm", "xpm",  NULL};
    const char *dot = strrchr(name, '.');
    for (const char *const *ending = endings; dot && name[0] != '.' && *ending; ending++)
        if (strcasecmp(dot + 1, *ending) == 0)
            return true;
    return false;
}

static bool fits_pattern(const char *name, const char *pattern)
{
    const char *field = ik_find_number_field(pattern), *after = strchr(field, 'd') + 1;
    size_t before = (size_t)(field - pattern);
    if (strncmp(name, pattern, before) != 0 || strlen(name) <= before + strlen(after))
        return false;
    size_t digits = strlen(name) - before - strlen(after);
    return strspn(name + before, DIGITS) >= digits && digits >= strtoul(field + 1, NULL, 10) &&
           strcmp(name + before + digits, after) == 0;
}

// Unlike strverscmp(), this ignores leading zeros, so that 010 comes after 9.
static int in_numeric_order(const struct dirent **first, const struct dirent **second)
{
    const char *one = (*first)->d_name, *other = (*second)->d_name;
    for (size_t length = 1; *one && *other; one += length, other += length) {
        length = 1;
        if (isdigit((unsigned char)*one) && isdigit((unsigned char)*other)) {
            one += strspn(one, "0");
            other += strspn(other, "0");
            length = strspn(one, DIGITS);
            if (length != strspn(other, DIGITS))
                return length < strspn(other, DIGITS) ? -1 : 1;
        }
        if (strncmp(one, other, length) != 0)
            break;
    }
    return strcmp(one, other);
}

// `pattern` is NULL for all pictures of the folder. Returns 0 or an errno.
static int list_folder(struct ik_sequence *sequence, const char *folder, const char *pattern)
{
    struct dirent **entries = NULL;
    char *absolute = ik_absolute_path(folder);
    int count = absolute ? scandir(absolute, &entries, NULL, in_numeric_order) : -1;
    int problem = count < 0 ? errno : 0;
    if (count > 0 && !(sequence->paths = calloc((size_t)count, sizeof sequence->paths[0])))
        problem = ENOMEM;
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (!problem && entries[i]->d_type != DT_DIR &&
            (pattern ? fits_pattern(name, pattern) : is_picture_name(name))) {
            problem = asprintf(&sequence->paths[sequence->count], "%s/%s", absolute, name) < 0
                          ? ENOMEM
                          : 0;
            sequence->count += !problem;
        }
        free(entries[i]);
    }
    free(entries);
    free(absolute);
    return problem;
}

icekeys_status ik_sequence_list(struct ik_sequence *sequence, const char *path,
                                struct ik_error *error)
{
    *sequence = (struct ik_sequence){NULL, 0};
    struct stat status;
    bool exists = fstatat(ik_background_folder(), path, &status, 0) == 0;
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (exists ? !S_ISDIR(status.st_mode) || strcmp(path, "-") == 0
               : !ik_find_number_field(name) || ik_is_data_uri(path) || ik_looks_like_url(path))
        return ICEKEYS_OK;

    char *folder = exists  ? strdup(path)
                   : slash ? strndup(path, (size_t)(name - path))
                           : strdup(".");
    int problem = folder ? list_folder(sequence, folder, exists ? NULL : name) : ENOMEM;
    free(folder);
    if (problem)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "cannot read %s: %s; check its name and rights",
                       path, strerror(problem));
    if (sequence->count == 0)
        return ik_fail(error, ICEKEYS_ERROR_FILE, "%s %s", path,
                       exists ? "is a folder with no pictures in it: name a file"
                              : "fits no file: check the pattern and its number of digits");
    return ICEKEYS_OK;
}

void ik_sequence_release(struct ik_sequence *sequence)
{
    for (size_t i = 0; i < sequence->count; i++)
        free(sequence->paths[i]);
    free(sequence->paths);
}

#include "media/decode/file.h"

#include "base/url.h"
#include "base/util.h"
#include "media/decode/background.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <libavutil/base64.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

bool ik_is_data_uri(const char *path)
{
    return strncasecmp(path, "data:", 5) == 0 &&
           faccessat(ik_background_folder(), path, F_OK, 0) != 0;
}

// Decodes %XX in place, and returns the new length. A % without two hexadecimal digits is kept, as
// in a browser.
static size_t decode_percents(char *text)
{
    size_t length = 0;
    for (const char *from = text; *from; from++) {
        bool is_number =
            from[0] == '%' && isxdigit((unsigned char)from[1]) && isxdigit((unsigned char)from[2]);
        text[length++] =
            (char)(is_number ? strtol((const char[]){from[1], from[2], 0}, NULL, 16) : *from);
        from += is_number ? 2 : 0;
    }
    text[length] = '\0';
    return length;
}

// Decodes in place, and returns the new length, or a negative number if the text is not base64. It
// accepts the URL-safe alphabet too, and ignores white space.
static long decode_base64(char *text)
{
    size_t length = 0;
    for (const char *from = text; *from && length < INT_MAX; from++) {
        const char *from_url = strchr("-_", *from);
        if (!isspace((unsigned char)*from))
            text[length++] = (char)(from_url ? "+/"[*from == '_'] : *from);
    }
    text[length] = '\0';
    return av_base64_decode((uint8_t *)text, text, (int)length);
}

static int open_data(char *uri, char name[IK_FILE_NAME_BYTES])
{
    char *data = strchr(uri, ',');
    errno = EILSEQ;
    if (!data)
        return -1;
    *data++ = '\0';
    bool is_base64 = data - uri > 8 && strcasecmp(data - 8, ";base64") == 0;
    char *given_name = strstr(uri, ";name=");
    if (given_name) {
        given_name += strlen(";name=");
        *strchrnul(given_name, ';') = '\0';
        decode_percents(given_name);
        snprintf(name, IK_FILE_NAME_BYTES, "%s", given_name);
    }
    long length = (long)decode_percents(data);
    length = is_base64 ? decode_base64(data) : length;
    int descriptor = length < 0 ? -1 : memfd_create("data", MFD_CLOEXEC);
    if (descriptor >= 0 && pwrite(descriptor, data, (size_t)length, 0) != length) {
        close(descriptor);
        errno = ENOMEM;
        return -1;
    }
    return descriptor;
}

int ik_own_descriptor(const char *path)
{
    char *end = NULL;
    if (strncmp(path, IK_OWN_DESCRIPTORS, strlen(IK_OWN_DESCRIPTORS)) != 0)
        return -1;
    path += strlen(IK_OWN_DESCRIPTORS);
    long number = strtol(path, &end, 10);
    return end > path && !*end && number >= 0 && number <= INT_MAX ? (int)number : -1;
}

// A descriptor's number would tell the user nothing, so this takes the name of its file.
static void name_descriptor(const char *path, char name[IK_FILE_NAME_BYTES])
{
    static const char in_memory[] = "/memfd:", deleted[] = " (deleted)";
    char target[PATH_MAX] = "";
    ssize_t length = readlink(path, target, sizeof target - 1);
    if (length <= 0)
        return;
    char *end = target + IK_MAX(length - (ssize_t)strlen(deleted), 0);
    if (strcmp(end, deleted) == 0)
        *end = '\0';
    const char *start =
        target + (strncmp(target, in_memory, strlen(in_memory)) == 0 ? strlen(in_memory) : 0);
    snprintf(name, IK_FILE_NAME_BYTES, "%.*s", IK_FILE_NAME_BYTES - 1,
             target[0] == '/' ? start : "the pipe");
}

static bool is_open_pipe(int descriptor)
{
    struct stat status;
    return fstat(descriptor, &status) == 0 && S_ISFIFO(status.st_mode) &&
           !(fcntl(descriptor, F_GETFL) & O_PATH);
}

// Opening a descriptor by its path checks the file's permissions anew, never works for a socket,
// and misses the end of a pipe whose writer has gone. A duplicate has none of these faults, but
// shares the original's position and its O_NONBLOCK.
static int open_path(const char *path, bool at_once, char name[IK_FILE_NAME_BYTES])
{
    int own = ik_own_descriptor(path);
    snprintf(name, IK_FILE_NAME_BYTES, "%s", path);
    if (ik_looks_like_url(path))
        ik_name_url(path, name, IK_FILE_NAME_BYTES);
    if (own >= 0)
        name_descriptor(path, name);
    if (own >= 0 && at_once && is_open_pipe(own))
        return fcntl(own, F_DUPFD_CLOEXEC, 0);
    int descriptor = openat(ik_background_folder(), path,
                            O_RDONLY | O_CLOEXEC | O_NOCTTY | (at_once ? O_NONBLOCK : 0));
    if (descriptor < 0 && own >= 0 && (errno == EACCES || errno == ENXIO))
        return fcntl(own, F_DUPFD_CLOEXEC, 0);
    return descriptor;
}

int ik_open_file(const char *path, bool at_once, char name[IK_FILE_NAME_BYTES])
{
    if (strcmp(path, "-") == 0) {
        snprintf(name, IK_FILE_NAME_BYTES, "standard input");
        return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    }
    if (!ik_is_data_uri(path))
        return open_path(path, at_once, name);
    snprintf(name, IK_FILE_NAME_BYTES, "the data: URI");
    char *uri = strdup(path);
    int descriptor = uri ? open_data(uri, name) : -1, cause = errno;
    free(uri);
    errno = cause;
    return descriptor;
}

char *ik_absolute_path(const char *path)
{
    int folder = ik_background_folder();
    char in_folder[PATH_MAX + 32];
    if (folder == AT_FDCWD || path[0] == '/')
        return realpath(path, NULL);
    snprintf(in_folder, sizeof in_folder, "/proc/self/fd/%d/%s", folder, path);
    return realpath(in_folder, NULL);
}

const char *ik_why_not_opened(void)
{
    return errno == EILSEQ ? "it is not written as data:;base64,BASE64 or data:,TEXT"
                           : strerror(errno);
}

static uint64_t in_nanoseconds(struct timespec time)
{
    return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

bool ik_file_version_of(const char *path, struct ik_file_version *version)
{
    // Linux stamps files by a clock that ticks every 10 ms at the slowest, and FAT every 2 s.
    static const uint64_t FINE_TICK_NS = 20000000, COARSE_TICK_NS = 2000000000;
    *version = (struct ik_file_version){0};
    if (ik_is_data_uri(path))
        return true;
    struct stat file;
    struct timespec now;
    if (strcmp(path, "-") == 0 || fstatat(ik_background_folder(), path, &file, 0) != 0 ||
        !S_ISREG(file.st_mode))
        return false;
    clock_gettime(CLOCK_REALTIME, &now);
    *version = (struct ik_file_version){file.st_dev, file.st_ino, (uint64_t)file.st_size,
                                        in_nanoseconds(file.st_mtim), in_nanoseconds(file.st_ctim)};
    uint64_t tick_ns = file.st_ctim.tv_nsec % 10000000 == 0 ? COARSE_TICK_NS : FINE_TICK_NS;
    return in_nanoseconds(now) > version->changed_ns + tick_ns;
}

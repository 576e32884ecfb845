#include "cli/view/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

void output_file_open(struct output_file *file, const char *path)
{
    struct stat old;
    bool exists = stat(path, &old) == 0;
    *file = (struct output_file){.stream = NULL};
    if (!realpath(path, file->path))
        snprintf(file->path, sizeof file->path, "%s", path);
    if (!exists || (S_ISREG(old.st_mode) && access(path, W_OK) == 0)) {
        snprintf(file->temporary, sizeof file->temporary, "%s.%d.part", file->path, getpid());
        file->stream = fopen(file->temporary, "wxe");
    }
    if (file->stream && exists)
        fchmod(fileno(file->stream), old.st_mode & ACCESSPERMS);
    // Write directly to a device or a pipe, or if no temporary file can be made in the folder.
    if (!file->stream) {
        file->temporary[0] = '\0';
        file->stream = fopen(path, "we");
    }
}

bool output_file_close(struct output_file *file, bool is_whole)
{
    if (!file->stream)
        return false;
    is_whole &= !ferror(file->stream);
    is_whole &= fclose(file->stream) == 0;
    if (!file->temporary[0] || (is_whole && rename(file->temporary, file->path) == 0))
        return is_whole;
    int cause = errno;
    unlink(file->temporary);
    errno = cause;
    return false;
}

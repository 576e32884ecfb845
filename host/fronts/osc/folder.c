#include "fronts/osc/folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define refuse(...) ik_fail(error, ICEKEYS_ERROR_FILE, __VA_ARGS__)

icekeys_status osc_folder_init(struct osc_folder *folder, const char *path, struct ik_error *error)
{
    struct stat status;
    if (!realpath(path, folder->path) || stat(folder->path, &status) != 0)
        return refuse("cannot use the folder %s for OSC: %s", path, strerror(errno));
    if (!S_ISDIR(status.st_mode))
        return refuse("%s is not a folder: name the one that holds the pictures and clips", path);
    char *end = strchr(folder->path, '\0');
    if (end[-1] != '/')
        memcpy(end, "/", 2);
    return ICEKEYS_OK;
}

static bool climbs(const char *name)
{
    for (const char *dots = name; (dots = strstr(dots, "..")); dots++)
        if ((dots == name || dots[-1] == '/') && (dots[2] == '/' || dots[2] == '\0'))
            return true;
    return false;
}

icekeys_status osc_folder_find(const struct osc_folder *folder, const char *name,
                               char path[PATH_MAX], struct ik_error *error)
{
    if (!folder->path[0])
        return refuse("no file may be named: start icekeys with --osc-folder FOLDER");
    if (name[0] == '/' || climbs(name) || strstr(name, "://"))
        return refuse("\"%s\" is not allowed: give a path within %s, without ..", name,
                      folder->path);
    char joined[PATH_MAX];
    struct stat status;
    if (snprintf(joined, sizeof joined, "%s%s", folder->path, name) >= (int)sizeof joined)
        return refuse("the file's path is too long");
    if (!realpath(joined, path) || stat(path, &status) != 0)
        return refuse("cannot find %s: %s", joined, strerror(errno));
    if (!S_ISREG(status.st_mode))
        return refuse("%s is not a regular file", joined);
    if (strncmp(path, folder->path, strlen(folder->path)) != 0)
        return refuse("a link leads %s out of the folder: copy the file into it", joined);
    return ICEKEYS_OK;
}

// Opening the port to try it would change its control lines, so this looks at the files that
// processes have open instead.
#include "lib/usb/serial_port.h"

#include <ctype.h>
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

// Reads a file of sysfs that holds "MAJOR:MINOR". Returns 0 if it cannot.
static dev_t read_device_number(const char *path)
{
    char text[32] = "", *rest = NULL;
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return 0;
    ssize_t length = read(file, text, sizeof text - 1);
    close(file);
    unsigned first = (unsigned)strtoul(text, &rest, 10);
    return length > 0 && *rest == ':' ? makedev(first, (unsigned)strtoul(rest + 1, NULL, 10)) : 0;
}

// The device number of the interface's serial port, or 0 if it has none.
static dev_t find_port(const char *socket, unsigned interface)
{
    char folder[256], path[PATH_MAX];
    snprintf(folder, sizeof folder, "/sys/bus/usb/devices/%s/%s:1.%u", socket, socket, interface);
    DIR *entries = opendir(folder);
    if (!entries)
        return 0;
    dev_t port = 0;
    for (const struct dirent *entry; port == 0 && (entry = readdir(entries));) {
        snprintf(path, sizeof path, "%s/%s/tty/%s/dev", folder, entry->d_name, entry->d_name);
        port = read_device_number(path);
    }
    closedir(entries);
    return port;
}

// Only links into /dev are followed, because a file on a dead network mount would block stat().
static bool leads_to(int folder, const char *link, dev_t port)
{
    char start[sizeof "/dev/"] = "";
    struct stat status;
    return readlinkat(folder, link, start, sizeof start - 1) > 0 && strcmp(start, "/dev/") == 0 &&
           fstatat(folder, link, &status, 0) == 0 && S_ISCHR(status.st_mode) &&
           status.st_rdev == port;
}

static bool has_open(const char *process, dev_t port)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "/proc/%s/fd", process);
    DIR *files = opendir(path);
    if (!files)
        return false;
    bool found = false;
    for (const struct dirent *file; !found && (file = readdir(files));)
        found = leads_to(dirfd(files), file->d_name, port);
    closedir(files);
    return found;
}

bool ik_serial_port_is_open(const char *socket, unsigned interface)
{
    dev_t port = find_port(socket, interface);
    DIR *processes = port != 0 ? opendir("/proc") : NULL;
    if (!processes)
        return false;
    bool found = false;
    for (const struct dirent *process; !found && (process = readdir(processes));)
        found = isdigit((unsigned char)process->d_name[0]) && has_open(process->d_name, port);
    closedir(processes);
    return found;
}

// The bus's folder, and the little of libudev through which libusb lists it.
#include "tests/usbfs/kernel.h"

#include <glob.h>
#include <libudev.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <unistd.h>

const char *bus_path(const char *format, ...)
{
    static _Thread_local char path[PATH_MAX];
    const char *bus = getenv(USBFS_BUS_VARIABLE);
    int used = snprintf(path, sizeof path, "%s/", bus ? bus : "/nonexistent");
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path + used, sizeof path - used, format, arguments);
    va_end(arguments);
    return path;
}

const char *sysfs_read(const char *folder, const char *name)
{
    static _Thread_local char text[256];
    FILE *file = fopen(bus_path("sys/%s/%s", folder, name), "re");
    if (!file)
        return NULL;
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    *strchrnul(text, '\n') = '\0';
    fclose(file);
    return text;
}

static unsigned address_of(const char *folder)
{
    const char *text = sysfs_read(folder, "devnum");
    return text ? strtoul(text, NULL, 10) : 0;
}

struct udev_list_entry {
    char folder[32]; // Empty in the one after the last.
};

struct udev_enumerate {
    struct udev_list_entry entries[16];
};

static void list_devices(struct udev_enumerate *list)
{
    glob_t found = {0};
    glob(bus_path("sys/*"), 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && i < 15; i++)
        snprintf(list->entries[i].folder, sizeof list->entries[i].folder, "%s",
                 strrchr(found.gl_pathv[i], '/') + 1);
    globfree(&found);
}

const char *sysfs_find(unsigned address)
{
    static _Thread_local struct udev_enumerate list;
    memset(&list, 0, sizeof list);
    list_devices(&list);
    for (const struct udev_list_entry *entry = list.entries; entry->folder[0]; entry++)
        if (address_of(entry->folder) == address)
            return entry->folder;
    return NULL;
}

INTERPOSED struct udev_enumerate *udev_enumerate_new(struct udev *udev)
{
    return calloc(1, sizeof(struct udev_enumerate));
}

INTERPOSED int udev_enumerate_add_match_subsystem(struct udev_enumerate *udev_enumerate,
                                                  const char *subsystem)
{
    return 0;
}

INTERPOSED int udev_enumerate_add_match_property(struct udev_enumerate *udev_enumerate,
                                                 const char *property, const char *value)
{
    return 0;
}

INTERPOSED int udev_enumerate_scan_devices(struct udev_enumerate *udev_enumerate)
{
    list_devices(udev_enumerate);
    return 0;
}

INTERPOSED struct udev_list_entry *
udev_enumerate_get_list_entry(struct udev_enumerate *udev_enumerate)
{
    return udev_enumerate->entries[0].folder[0] ? udev_enumerate->entries : NULL;
}

INTERPOSED struct udev_enumerate *udev_enumerate_unref(struct udev_enumerate *udev_enumerate)
{
    free(udev_enumerate);
    return NULL;
}

INTERPOSED struct udev_list_entry *udev_list_entry_get_next(struct udev_list_entry *list_entry)
{
    return list_entry[1].folder[0] ? list_entry + 1 : NULL;
}

INTERPOSED const char *udev_list_entry_get_name(struct udev_list_entry *list_entry)
{
    return list_entry->folder;
}

struct udev_device {
    char folder[32], node[32];
};

INTERPOSED struct udev_device *udev_device_new_from_syspath(struct udev *udev, const char *syspath)
{
    struct udev_device *device = malloc(sizeof *device);
    if (!device)
        abort();
    snprintf(device->folder, sizeof device->folder, "%s", syspath);
    snprintf(device->node, sizeof device->node, "/dev/bus/usb/001/%03u", address_of(syspath));
    return device;
}

INTERPOSED const char *udev_device_get_devnode(struct udev_device *udev_device)
{
    return udev_device->node;
}

INTERPOSED const char *udev_device_get_sysname(struct udev_device *udev_device)
{
    return udev_device->folder;
}

INTERPOSED struct udev_device *udev_device_unref(struct udev_device *udev_device)
{
    free(udev_device);
    return NULL;
}

// A monitor that reports no events, so that the machine's real devices stay out of sight.
struct udev_monitor {
    int descriptor;
};

INTERPOSED struct udev_monitor *udev_monitor_new_from_netlink(struct udev *udev, const char *name)
{
    static struct udev_monitor only;
    only.descriptor = eventfd(0, EFD_CLOEXEC);
    return &only;
}

INTERPOSED int udev_monitor_filter_add_match_subsystem_devtype(struct udev_monitor *udev_monitor,
                                                               const char *subsystem,
                                                               const char *devtype)
{
    return 0;
}

INTERPOSED int udev_monitor_enable_receiving(struct udev_monitor *udev_monitor)
{
    return 0;
}

INTERPOSED int udev_monitor_get_fd(struct udev_monitor *udev_monitor)
{
    return udev_monitor->descriptor;
}

INTERPOSED struct udev_device *udev_monitor_receive_device(struct udev_monitor *udev_monitor)
{
    return NULL;
}

INTERPOSED struct udev_monitor *udev_monitor_unref(struct udev_monitor *udev_monitor)
{
    close(udev_monitor->descriptor);
    return NULL;
}

// The calls by which libusb 1.0 and 0.1 reach usbfs. All else goes on to the C library.
#undef _FORTIFY_SOURCE
#include "base/util.h"
#include "tests/usbfs/kernel.h"

#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/select.h>
#include <unistd.h>

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved.
#define NEXT(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

// Time-outs are in real time, which passes much faster than simulated time.
enum { MOST_FILES = 1024, MOST_POLLED = 128, LONGEST_RUN_US = 1000 };

static struct file *_Atomic files[MOST_FILES];
static struct device *devices;
static pthread_mutex_t devices_lock = PTHREAD_MUTEX_INITIALIZER;

static struct file *file_of(int descriptor)
{
    return descriptor >= 0 && descriptor < MOST_FILES ? files[descriptor] : NULL;
}

static const char *after(const char *path, const char *start)
{
    return strncmp(path, start, strlen(start)) == 0 ? path + strlen(start) : NULL;
}

static const char *redirect(const char *path)
{
    if (after(path, "/dev/bus/usb"))
        return bus_path("dev%s", after(path, "/dev/bus/usb"));
    if (after(path, "/sys/bus/usb/devices"))
        return bus_path("sys%s", after(path, "/sys/bus/usb/devices"));
    return path;
}

static struct device *hold_device(unsigned address, const char *folder)
{
    pthread_mutex_lock(&devices_lock);
    struct device *device = devices;
    while (device && device->address != address)
        device = device->next;
    if (!device) {
        device = calloc(1, sizeof *device);
        if (!device)
            abort();
        snprintf(device->folder, sizeof device->folder, "%s", folder);
        const char *product = sysfs_read(folder, "idProduct");
        device->is_ft232h = product && strcmp(product, "6014") == 0;
        device->address = address;
        device->random = usbfs_faults.seed;
        pthread_mutex_init(&device->lock, NULL);
        device->next = devices;
        devices = device;
    }
    device->files++;
    pthread_mutex_unlock(&devices_lock);
    return device;
}

static void drop_device(struct device *device)
{
    pthread_mutex_lock(&devices_lock);
    bool last = --device->files == 0;
    for (struct device **link = &devices; last && *link; link = &(*link)->next) {
        if (*link == device) {
            *link = device->next;
            break;
        }
    }
    pthread_mutex_unlock(&devices_lock);
    if (last && device->connected)
        ik_sim_close(&device->board);
    if (last)
        free(device);
}

static int fail_with(int error)
{
    errno = error;
    return -1;
}

static int open_device(const char *path, int flags, unsigned address)
{
    const char *folder = sysfs_find(address);
    if (!folder)
        return fail_with(ENOENT);
    if ((flags & O_ACCMODE) != O_RDONLY && sysfs_read(folder, "denied"))
        return fail_with(EACCES);
    int descriptor = NEXT(open)(redirect(path), flags);
    if (descriptor < 0)
        return descriptor;
    struct file *file = malloc(sizeof *file);
    if (!file || descriptor >= MOST_FILES)
        abort();
    file->device = hold_device(address, folder);
    files[descriptor] = file;
    return descriptor;
}

INTERPOSED int open(const char *path, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    mode_t mode = flags & (O_CREAT | O_TMPFILE) ? va_arg(arguments, mode_t) : 0;
    va_end(arguments);
    const char *address = after(path, "/dev/bus/usb/001/");
    return address ? open_device(path, flags, strtoul(address, NULL, 10))
                   : NEXT(open)(redirect(path), flags, mode);
}

// What open() becomes in a fortified library.
INTERPOSED int fortified_open(const char *path, int flags) __asm__("__open_2");
int fortified_open(const char *path, int flags)
{
    return open(path, flags);
}

INTERPOSED DIR *opendir(const char *path)
{
    return NEXT(opendir)(redirect(path));
}

INTERPOSED int close(int descriptor)
{
    struct file *file = file_of(descriptor);
    if (file) {
        files[descriptor] = NULL;
        pthread_mutex_lock(&file->device->lock);
        device_close(file);
        pthread_mutex_unlock(&file->device->lock);
        drop_device(file->device);
        free(file);
    }
    return NEXT(close)(descriptor);
}

INTERPOSED int ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    struct file *file = file_of(descriptor);
    if (!file)
        return NEXT(ioctl)(descriptor, request, argument);
    pthread_mutex_lock(&file->device->lock);
    int result = device_ioctl(file, request, argument);
    pthread_mutex_unlock(&file->device->lock);
    return result < 0 ? fail_with(-result) : result;
}

static short events_of(const struct file *file)
{
    pthread_mutex_lock(&file->device->lock);
    int events =
        (urbs_can_be_reaped(file) ? POLLOUT : 0) | (file->device->gone ? POLLERR | POLLHUP : 0);
    pthread_mutex_unlock(&file->device->lock);
    return (short)events;
}

static int poll_once(struct pollfd *polled, nfds_t count, uint64_t wait_us)
{
    struct pollfd others[MOST_POLLED];
    for (nfds_t i = 0; i < count; i++)
        others[i] = (struct pollfd){file_of(polled[i].fd) ? -1 : polled[i].fd, polled[i].events, 0};
    if (NEXT(ppoll)(others, count, &(struct timespec){0, (long)wait_us * 1000}, NULL) < 0)
        return -1;
    int ready = 0;
    for (nfds_t i = 0; i < count; i++) {
        const struct file *file = file_of(polled[i].fd);
        polled[i].revents = file ? events_of(file) : others[i].revents;
        ready += polled[i].revents != 0;
    }
    return ready;
}

static bool run_devices(const struct pollfd *polled, nfds_t count, uint64_t microseconds)
{
    bool any = false;
    for (nfds_t i = 0; i < count; i++) {
        const struct file *file = file_of(polled[i].fd);
        if (!file)
            continue;
        pthread_mutex_lock(&file->device->lock);
        any |= urbs_run(file->device, microseconds);
        pthread_mutex_unlock(&file->device->lock);
    }
    return any;
}

static int poll_devices(struct pollfd *polled, nfds_t count, uint64_t timeout_us)
{
    uint64_t began = ik_monotonic_us(), step = IK_MIN(timeout_us, (uint64_t)LONGEST_RUN_US);
    int ready = poll_once(polled, count, 0);
    for (bool more = timeout_us > 0; ready == 0 && more;
         more = ik_monotonic_us() - began < timeout_us)
        ready = poll_once(polled, count, run_devices(polled, count, step) ? 0 : step);
    return ready;
}

static bool has_device(const struct pollfd *polled, nfds_t count)
{
    for (nfds_t i = 0; i < count && count <= MOST_POLLED; i++)
        if (file_of(polled[i].fd))
            return true;
    return false;
}

// glibc declares that these two only write to their array.
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif

INTERPOSED int poll(struct pollfd *polled, nfds_t count, int timeout_ms)
{
    return has_device(polled, count)
               ? poll_devices(polled, count, timeout_ms < 0 ? IK_NEVER : timeout_ms * 1000ULL)
               : NEXT(poll)(polled, count, timeout_ms);
}

INTERPOSED int ppoll(struct pollfd *polled, nfds_t count, const struct timespec *timeout,
                     const sigset_t *signals)
{
    if (!has_device(polled, count))
        return NEXT(ppoll)(polled, count, timeout, signals);
    return poll_devices(
        polled, count, timeout ? timeout->tv_sec * 1000000ULL + timeout->tv_nsec / 1000 : IK_NEVER);
}

// libusb 0.1 waits for just the one device.
INTERPOSED int select(int end, fd_set *reads, fd_set *writes, fd_set *errors,
                      struct timeval *timeout)
{
    if (!file_of(end - 1) || !timeout)
        return NEXT(select)(end, reads, writes, errors, timeout);
    return poll_devices(&(struct pollfd){end - 1, POLLOUT, 0}, 1, LONGEST_RUN_US);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

// The types and functions that the files of the usbfs mock share.
#ifndef USBFS_KERNEL_H
#define USBFS_KERNEL_H

#include "lib/usb/sim_client.h"
#include "tests/usbfs/usbfs.h"

#include <limits.h>
#include <linux/usbdevice_fs.h>
#include <pthread.h>

// Marks a function that replaces the one of the same name in the C library or libudev.
#define INTERPOSED __attribute__((visibility("default")))

enum { MOST_URBS = 64, INTERFACES = 2 };

// An ENDED transfer is over on the bus, but its interrupt has yet to be handled.
enum urb_state { URB_FREE, URB_PENDING, URB_ENDED, URB_REAPABLE };

struct urb {
    enum urb_state state;
    struct usbdevfs_urb *user;
    const struct file *file;
    uint64_t order; // When it reached its state, as a count of the device's events.
    int taken;      // For a write: the length that is reported to the host.
};

// A device that this process has open, once or more.
struct device {
    struct device *next;
    char folder[256]; // In the bus's sysfs.
    unsigned address, files;

    pthread_mutex_t lock;
    bool connected, gone, is_ft232h;
    struct ik_sim_client board;
    uint64_t last_run_us;
    const struct file *claims[INTERFACES];
    struct urb urbs[MOST_URBS]; // The index is the transfer's id on the socket.
    uint64_t events;
    unsigned random;
};

struct file {
    struct device *device;
};

// ---- sysfs.c. The texts last until the thread's next call.

// The path within the bus's folder.
const char *bus_path(const char *format, ...) __attribute__((format(printf, 1, 2)));
// NULL if there is no such file.
const char *sysfs_read(const char *folder, const char *name);
// The sysfs folder of the device with this address, or NULL.
const char *sysfs_find(unsigned address);

// ---- Called with the device's lock. An int is as the kernel returns it: an errno is negative.

int device_ioctl(struct file *file, unsigned long request, void *argument);
void device_close(struct file *file);
// Returns the length of the answer.
int device_control(struct device *device, const struct usbdevfs_ctrltransfer *request);
// False once the board has gone.
bool device_ask(struct device *device, enum ik_sim_type type, uint64_t value);

int urb_submit(struct file *file, struct usbdevfs_urb *user);
int urb_discard(struct file *file, const struct usbdevfs_urb *user);
int urb_reap(struct file *file, struct usbdevfs_urb **user);
void urb_transfer_ended(void *context, const struct ik_sim_header *header, const uint8_t *payload);
// Runs the board for up to `microseconds`, until a transfer ends. Returns false if there is no
// transfer to wait for.
bool urbs_run(struct device *device, uint64_t microseconds);
bool urbs_can_be_reaped(const struct file *file);

// ---- faults.c

uint32_t random_in(struct device *device, uint32_t limit);
// May damage a write. Returns its new length, which is at most one USB packet more, and sets
// `*taken` to the length that is reported to the host.
uint32_t damage_write(struct device *device, uint8_t *bytes, uint32_t length, int *taken);
void damage_read(struct device *device, struct usbdevfs_urb *read);

#endif
